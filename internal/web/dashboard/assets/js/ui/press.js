// A button that is replaced between its press and its release gets no click.

let press = Promise.resolve();
let release = () => {};

// Only buttons count: the list of a select, or a context menu, may keep the release from the page.
addEventListener("pointerdown", ({ button, target }) => {
  release();
  if (button === 0 && target instanceof Element && target.closest("button")) press = new Promise((resolve) => (release = resolve));
});

for (const end of ["pointerup", "pointercancel"]) {
  addEventListener(end, () => setTimeout(release)); // the click follows the release
}

/** Waits until no button is held down. */
export const pressEnded = () => press;
