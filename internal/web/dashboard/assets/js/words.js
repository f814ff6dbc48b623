// The page's language, and the messages in it that the bot has put in the page.

/** @typedef {keyof typeof import("../../../../locale/catalogues/en-US.json")} MessageId */

export const product = "Segue";

/** The code of the catalogue. */
export const language = document.documentElement.lang;

/** @type {Record<string, Partial<Record<Intl.LDMLPluralRule, string>> & {other: string}>} */
const messages = JSON.parse(document.getElementById("messages")?.textContent ?? "{}");

/** The browser's own variety of the language, such as en-GB, which may write times and numbers differently. */
function regionalLocale() {
  const baseOf = (/** @type {string} */ tag) => tag.split("-")[0];
  try {
    return Intl.getCanonicalLocales(navigator.languages.find((tag) => baseOf(tag) === baseOf(language)) ?? language)[0];
  } catch {
    return language; // some systems give a tag such as en-US@posix
  }
}

export const locale = regionalLocale();

const plurals = new Intl.PluralRules(language);
const numbers = new Intl.NumberFormat(locale);

/**
 * Returns a message with its values filled in. The one named count picks the plural form.
 * @param {MessageId} id @param {Record<string, string | number>} [values]
 */
export function say(id, values = {}) {
  const forms = messages[id];
  const template = (typeof values.count === "number" && forms[plurals.select(values.count)]) || forms.other;
  // One pass, so that nothing in a value is taken for a placeholder. The backticks are those around a command.
  return template.replace(/\{\{\.(\w+)\}\}|`/g, (_, name) => {
    const value = name ? values[name] : "";
    return typeof value === "number" ? numbers.format(value) : value;
  });
}

/**
 * Joins those that there are.
 * @param {(string | false | undefined)[]} parts
 */
export function sentences(...parts) {
  return parts.reduce((/** @type {string} */ first, second) => (first && second ? say("format.sentences", { first, second }) : first || second || ""), "");
}
