-- A change to this file, or to what a scan makes of a file, needs a new indexVersion.

CREATE TABLE marks (name TEXT PRIMARY KEY) WITHOUT ROWID;

-- Paths are within the library's folder, with slashes. The folder itself is ".".
CREATE TABLE directories (
	path TEXT PRIMARY KEY,
	-- A hash of the names, sizes and times in it. It is empty if a file must be tried again.
	fingerprint TEXT NOT NULL,
	is_mount INTEGER NOT NULL,
	-- The path of its picture, which for one disc of several may be in the album's directory.
	cover TEXT NOT NULL
) WITHOUT ROWID;

-- Each audio file. It has either a problem or a song.
CREATE TABLE files (
	directory TEXT, name TEXT, size INTEGER NOT NULL, modified INTEGER NOT NULL, problem TEXT NOT NULL,
	PRIMARY KEY (directory, name)
) WITHOUT ROWID;
CREATE INDEX files_with_problems ON files (problem) WHERE problem != '';

-- In the tables that are searched, sort_key is the folded name, and terms are the words that find the row.
CREATE TABLE songs (
	row INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, sort_key TEXT NOT NULL, terms TEXT NOT NULL,
	directory TEXT NOT NULL, name TEXT NOT NULL,
	-- The folded parts of the path, last first, each followed by a slash.
	backward_path TEXT NOT NULL,
	title TEXT NOT NULL, artist TEXT NOT NULL, artist_key TEXT NOT NULL,
	album_id TEXT NOT NULL, album TEXT NOT NULL, album_artist TEXT NOT NULL,
	genre TEXT NOT NULL, isrc TEXT NOT NULL, year INTEGER NOT NULL, disc INTEGER NOT NULL, number INTEGER NOT NULL,
	length INTEGER NOT NULL, container TEXT NOT NULL, track_gain REAL, album_gain REAL, has_picture INTEGER NOT NULL
);
CREATE INDEX songs_by_key ON songs (sort_key);
CREATE INDEX songs_by_path ON songs (backward_path);
CREATE INDEX songs_by_directory ON songs (directory);
CREATE INDEX songs_by_album ON songs (album_id);
CREATE INDEX songs_by_artist ON songs (artist_key);

CREATE TABLE genres (sort_key TEXT, song INTEGER, name TEXT NOT NULL, PRIMARY KEY (sort_key, song)) WITHOUT ROWID;
CREATE INDEX genres_by_song ON genres (song);

CREATE TABLE albums (
	row INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, sort_key TEXT NOT NULL, terms TEXT NOT NULL,
	name TEXT NOT NULL, artist TEXT NOT NULL, artist_id TEXT NOT NULL, cover_id TEXT NOT NULL,
	year INTEGER NOT NULL, song_count INTEGER NOT NULL
);
CREATE INDEX albums_by_key ON albums (sort_key, id);
CREATE INDEX albums_by_artist ON albums (artist_id);

CREATE TABLE artists (
	row INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, sort_key TEXT NOT NULL, terms TEXT NOT NULL,
	name TEXT NOT NULL, cover_id TEXT NOT NULL, album_count INTEGER NOT NULL
);
CREATE INDEX artists_by_key ON artists (sort_key, id);

CREATE TABLE playlists (
	row INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, sort_key TEXT NOT NULL, terms TEXT NOT NULL,
	name TEXT NOT NULL, path TEXT NOT NULL, cover_id TEXT NOT NULL, song_count INTEGER NOT NULL,
	-- A JSON array of the songs' ids.
	songs TEXT NOT NULL
);

-- Terms are folded and split before they get here, so the tokenizer only has to find the spaces.
-- Short prefixes are indexed, because autocomplete asks for them and they match the most.
CREATE VIRTUAL TABLE songs_search USING fts5 (terms, content = songs, content_rowid = row, tokenize = ascii, columnsize = 0, prefix = '1 2 3 4');
CREATE VIRTUAL TABLE albums_search USING fts5 (terms, content = albums, content_rowid = row, tokenize = ascii, columnsize = 0, prefix = '1 2');
CREATE VIRTUAL TABLE artists_search USING fts5 (terms, content = artists, content_rowid = row, tokenize = ascii, columnsize = 0, prefix = '1 2');
CREATE VIRTUAL TABLE playlists_search USING fts5 (terms, content = playlists, content_rowid = row, tokenize = ascii, columnsize = 0);

-- Every word that a typing slip may have meant. One that is no longer used only finds nothing.
CREATE TABLE vocabulary (letters INTEGER, word TEXT, backward TEXT NOT NULL, PRIMARY KEY (letters, word)) WITHOUT ROWID;
CREATE INDEX vocabulary_backward ON vocabulary (letters, backward);
