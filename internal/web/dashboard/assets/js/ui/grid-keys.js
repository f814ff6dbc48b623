// Arrow keys for a list that is laid out as a grid, so that Tab need not stop at each of its items.

/**
 * Only the controls of the item that last had the focus stay in the order of Tab.
 * @template {HTMLElement} T
 * @param {T} list whose items each begin with the button that the arrows reach
 */
export function withGridKeys(list) {
  const items = [...list.children];
  const indexOf = (/** @type {Event} */ event) => items.findIndex((item) => event.composedPath().includes(item));

  /** @param {number} current */
  function admit(current) {
    items.forEach((item, index) => item.querySelectorAll("button").forEach((control) => (control.tabIndex = index === current ? 0 : -1)));
  }

  list.addEventListener("focusin", (event) => admit(indexOf(event)));
  list.addEventListener("keydown", (event) => {
    const [from, last] = [indexOf(event), items.length - 1];
    const columns = getComputedStyle(list).gridTemplateColumns.split(" ").length;
    const inLastRow = Math.floor(from / columns) === Math.floor(last / columns);
    const below = inLastRow ? from : Math.min(from + columns, last);
    const target = { ArrowLeft: from - 1, ArrowRight: from + 1, ArrowUp: from - columns, ArrowDown: below, Home: 0, End: last }[event.key];
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return; // those are the browser's
    event.preventDefault();
    items[target]?.querySelector("button")?.focus();
  });
  admit(0);
  return list;
}
