// The bar at the top: the guild, the connection, and the person's own controls.

import { request } from "../core/api.js";
import { h, setText } from "../ui/dom.js";
import { dotted } from "../ui/format.js";
import { switchTheme } from "../ui/theme.js";
import { attempt } from "../ui/toasts.js";
import { iconButton } from "../ui/widgets.js";
import { product, say } from "../words.js";
import { forgetButton } from "./forget.js";
import { notificationsView } from "./notifications.js";

/** @import { Live } from "../core/live.js" */

/** @param {Live} live */
export function headerView(live) {
  // The bot then closes the session's sockets, which tells this tab and every other.
  const signOut = () => attempt(request("DELETE", "/session", { guild: live.session.guild }));
  const [name, status] = [h("h1"), h("span")];
  const connection = h("p", { class: "connection", role: "status" }, status);
  live.watch((state) => state.name, (text) => setText(name, text));
  live.watch((state) => state.connected, (connected) => {
    connection.classList.toggle("lost", !connected);
    setText(status, connected ? say("page.header.connected") : say("page.header.connecting"));
  });
  live.watch((state) => dotted(state.player.track?.title, state.name, product), (title) => (document.title = title));

  return h("header", {},
    h("img", { src: "/assets/logo.svg", alt: "", width: 32, height: 32 }),
    h("span", { class: "product" }, product),
    name,
    connection,
    h("div", { class: "tools" },
      ...notificationsView(live),
      iconButton("theme", say("page.header.theme"), switchTheme),
      forgetButton(live),
      iconButton("signOut", say("page.header.sign_out"), signOut)));
}
