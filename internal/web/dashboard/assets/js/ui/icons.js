// The icons, drawn on a grid of 24 with round strokes.

const speaker = "M4 9.5v5h3.5L12 18.5v-13L7.5 9.5z";
const loop = "M4 11V10a3 3 0 0 1 3-3h13m-3-3 3 3-3 3M20 13v1a3 3 0 0 1-3 3H4m3-3-3 3 3 3";

const paths = {
  play: "M8 5.5v13l11-6.5z",
  pause: "M7 5.5h2.5v13H7zM14.5 5.5H17v13h-2.5z",
  back: "M18 6v12l-9-6zM6 6v12",
  skip: "M6 6v12l9-6zM18 6v12",
  stop: "M7 7h10v10H7z",
  loop,
  loopOne: `${loop}M11.2 11l1.1-.7v3.5`,
  autoplay: "M12 12c-1.6-2.3-3-3.6-5-3.6a3.6 3.6 0 0 0 0 7.2c2 0 3.4-1.3 5-3.6s3-3.6 5-3.6a3.6 3.6 0 0 1 0 7.2c-2 0-3.4-1.3-5-3.6",
  shuffle: "M3 7h3c5 0 6 10 11 10h4m-3-3 3 3-3 3M3 17h3c1.5 0 2.6-.9 3.5-2.2M21 7h-4c-1.5 0-2.6.9-3.5 2.2M18 4l3 3-3 3",
  volume: `${speaker}M15.5 9.5a3.5 3.5 0 0 1 0 5M18 6.5a7.5 7.5 0 0 1 0 11`,
  muted: `${speaker}M16 9.5l5 5m0-5-5 5`,
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 20 20",
  add: "M12 5v14M5 12h14",
  next: "M4 5v6l5-3zM13 8h7M4 15h16M4 20h16",
  close: "M6 6l12 12M18 6 6 18",
  grip: "M5 9h14M5 15h14",
  undo: "M8 5 4 9l4 4M4 9h10.5a5 5 0 0 1 0 10H9",
  trash: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
  bell: "M6 16v-5a6 6 0 0 1 12 0v5l1.5 1.5h-15zM10.5 20.5h3",
  theme: "M20 14.5A8.5 8.5 0 1 1 9.5 4 7 7 0 0 0 20 14.5",
  signOut: "M10 4H5v16h5M10 12h10m-4-4 4 4-4 4",
  erase: "M10 4.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7M3.5 19.5a6.5 5.5 0 0 1 10-4.6M16 15l4.5 4.5m0-4.5L16 19.5",
  note: "M9 17V6l10-2v11M9 17a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M19 15a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0",
  list: "M9 6h11M9 12h11M9 18h11M4.5 6h.01M4.5 12h.01M4.5 18h.01",
  clock: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16M12 8v4.5l3 1.5",
  lyrics: "M5 5h14v11h-8l-4 4v-4H5zM9 9h6M9 12h4",
  screen: "M3 5h18v11H3zM9 20h6M12 16v4",
  alert: "M12 4 3 19.5h18zM12 10v4M12 16.8h.01",
  left: "M14 6l-6 6 6 6",
  download: "M12 4v11m-4-4 4 4 4-4M5 20h14",
  upload: "M12 15V4M8 8l4-4 4 4M5 20h14",
  pencil: "M4 20l1-4.5L16 4.5 19.5 8l-11 11zM13.5 7l3.5 3.5",
  timer: "M12 7a7 7 0 1 0 0 14 7 7 0 0 0 0-14M12 10.5V14M9.5 3.5h5M17.2 8.8l1.5-1.5",
  lock: "M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3",
  library: "M5 10h14v10H5zM7 7h10M9 4h6",
  album: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16M12 10a2 2 0 1 0 0 4 2 2 0 0 0 0-4M7 11a5 5 0 0 1 4-4",
  person: "M12 4.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7M5.5 19.5a6.5 5.5 0 0 1 13 0",
  radio: "M4 9h16v11H4zM6 9l11-5M15 12.5a2 2 0 1 0 0 4 2 2 0 0 0 0-4M7.5 13h2M7.5 16h2",
  star: "M12 4l2.5 5.2 5.5.8-4 4 1 5.6-5-2.7-5 2.7 1-5.6-4-4 5.5-.8z",
  sliders: "M6 4v16M12 4v16M18 4v16M4 14h4M10 8h4M16 16h4",
  gear: "M12 9.25a2.75 2.75 0 1 0 0 5.5 2.75 2.75 0 0 0 0-5.5M10.3 3.5h3.4l.5 2.4 2 1.1 2.3-.7 1.7 2.9-1.8 1.7v2.2l1.8 1.7-1.7 2.9-2.3-.7-2 1.1-.5 2.4h-3.4l-.5-2.4-2-1.1-2.3.7-1.7-2.9 1.8-1.7v-2.2L3.8 9.2l1.7-2.9 2.3.7 2-1.1z",
};

/** @typedef {keyof typeof paths} IconName */

/** @type {IconName[]} */
const solid = ["play", "pause", "back", "skip", "stop"];

/** @param {IconName} name */
export function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const [svg, path] = [document.createElementNS(namespace, "svg"), document.createElementNS(namespace, "path")];
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("class", solid.includes(name) ? "icon solid" : "icon");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", paths[name]);
  svg.append(path);
  return svg;
}
