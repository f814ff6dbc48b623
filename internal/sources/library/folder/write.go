package folder

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"strings"
	"unicode/utf8"
)

// writer is a transaction. After its first failure it does nothing, so only [index.write] checks.
type writer struct {
	ctx        context.Context
	tx         *sql.Tx
	statements map[string]*sql.Stmt
	// words are those that this transaction has put in the vocabulary.
	words map[string]bool
	err   error
}

func (x *index) write(ctx context.Context, change func(*writer)) error {
	tx, err := x.db.BeginTx(ctx, nil)
	if err == nil {
		defer func() { _ = tx.Rollback() }() // after a commit there is nothing to undo
		w := &writer{ctx: ctx, tx: tx, statements: map[string]*sql.Stmt{}, words: map[string]bool{}}
		change(w)
		err = w.err
	}
	if err == nil {
		err = tx.Commit()
	}
	if err != nil {
		return fmt.Errorf("write the folder's index: %w", cmp.Or(ctx.Err(), err))
	}
	return nil
}

// exec returns the row that an INSERT made.
func (w *writer) exec(query string, arguments ...any) (row int64) {
	if w.err == nil && w.statements[query] == nil {
		w.statements[query], w.err = w.tx.PrepareContext(w.ctx, query)
	}
	var result sql.Result
	if w.err == nil {
		result, w.err = w.statements[query].Exec(arguments...) // the transaction ends with its context
	}
	if w.err == nil {
		row, w.err = result.LastInsertId()
	}
	return row
}

// fetch is [collect] within a writer.
func fetch[T any](w *writer, fieldsOf func(*T) []any, query string, arguments ...any) (items []T) {
	if w.err == nil {
		items, w.err = collect(w.ctx, w.tx, fieldsOf, query, arguments...)
	}
	return items
}

// entry is what each row that can be searched for has.
type entry struct {
	table, id, name string
	// credits are further names that find it.
	credits []string
}

// insert adds a row that can be searched for, with the values of some further columns.
func (w *writer) insert(e entry, columns string, values ...any) (row int64) {
	terms := termsOf(append([]string{e.name}, e.credits...)...)
	row = w.exec("INSERT INTO "+e.table+" (id, sort_key, terms, "+columns+") VALUES (?, ?, ?"+strings.Repeat(", ?", len(values))+")",
		append([]any{e.id, keyOf(e.name), terms}, values...)...)
	w.exec("INSERT INTO "+e.table+"_search (rowid, terms) VALUES (?, ?)", row, terms)
	for word := range strings.FieldsSeq(terms) {
		if letters := utf8.RuneCountInString(word); letters >= shortestCorrected && !w.words[word] && isCorrectable(word) {
			w.words[word] = true
			w.exec("INSERT OR IGNORE INTO vocabulary VALUES (?, ?, ?)", letters, word, backward([]rune(word)))
		}
	}
	return row
}

// delete removes what [writer.insert] added, if it is there.
func (w *writer) delete(table, id string) {
	fullText := table + "_search"
	w.exec("INSERT INTO "+fullText+" ("+fullText+", rowid, terms) SELECT 'delete', row, terms FROM "+table+" WHERE id = ?", id)
	w.exec("DELETE FROM "+table+" WHERE id = ?", id)
}
