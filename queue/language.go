package queue

// maxLanguageLead is the most requests in another language that leave the present one standing.
const maxLanguageLead = 3

// CountLanguage counts a request by somebody who uses a language, or does nothing if
// that is unknown. It is a running majority vote, so that in a mixed server the
// panel does not change its language with every request.
func (s *State) CountLanguage(language string) {
	p := &s.Player
	lead := min(max(0, p.LanguageLead), maxLanguageLead)
	switch {
	case language == "":
	case language == p.Language:
		p.LanguageLead = min(lead+1, maxLanguageLead)
	case lead > 0:
		p.LanguageLead = lead - 1
	default:
		p.Language, p.LanguageLead = language, 1
	}
}
