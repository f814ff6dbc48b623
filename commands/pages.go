package commands

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/text"
	"segue/queue"
)

const pageSize = 10

// page is one of several. Its buttons carry all that is needed to show the
// next, so they outlive a restart.
type page struct {
	// verb names the control that shows another page, and subject is passed to it.
	verb, subject string
	number, count int
}

// paged returns the page nearest to the one wanted, its items, and the index of the first.
func paged[T any](verb string, items []T, wanted int) (shown page, onPage []T, offset int) {
	shown = page{verb: verb, count: max(1, (len(items)+pageSize-1)/pageSize)}
	shown.number = min(max(1, wanted), shown.count)
	offset = (shown.number - 1) * pageSize
	return shown, items[offset:min(len(items), offset+pageSize)], offset
}

// message puts an embed on the page, with details for its footer.
func (page page) message(p text.Printer, embed *discordgo.MessageEmbed, details ...string) discord.Message {
	embed.Color, embed.Description = accentColor, fitListing(embed.Description)
	setFooter(embed, append([]string{when(page.count > 1, p.Say("queue.page", "page", page.number, "pages", page.count))}, details...)...)
	message := discord.Message{Embed: embed}
	if page.count > 1 {
		var buttons row
		for slot, target := range []struct {
			label  string
			number int
		}{
			{p.Say("button.first_page"), 1}, {p.Say("button.previous_page"), max(1, page.number-1)},
			{p.Say("button.next_page"), min(page.count, page.number+1)}, {p.Say("button.last_page"), page.count},
		} {
			id := fmt.Sprintf("%s:%d:%d:%s", page.verb, target.number, slot, page.subject) // the slot keeps ids distinct
			buttons = append(buttons, disabledIf(target.number == page.number, button(target.label, id)))
		}
		message.Rows = append(message.Rows, buttons)
	}
	return message
}

// pager renders one page of a subject.
type pager func(r *request, number int, subject string) (discord.Message, error)

// turning returns the control behind a page's buttons.
func turning(render pager) handler {
	return func(r *request) (answer, error) {
		digits, rest, _ := strings.Cut(r.argument, ":")
		_, subject, _ := strings.Cut(rest, ":")
		number, _ := strconv.Atoi(digits)
		r.private = r.OnPrivateMessage()
		message, err := render(r, number, subject)
		return answer{Message: message, update: true}, err
	}
}

// trackMenu offers tracks to queue.
func trackMenu(r *request, placeholder string, tracks []queue.Track) row {
	menu := discordgo.SelectMenu{MenuType: discordgo.StringSelectMenu, CustomID: "pick", Placeholder: text.Cut(placeholder, choiceLimit)}
	for _, offer := range offers(r, tracks) {
		menu.Options = append(menu.Options, discordgo.SelectMenuOption{Label: offer.Name, Value: fmt.Sprint(offer.Value)})
	}
	return row{menu}
}
