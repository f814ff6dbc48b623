// Dark or light: the system's choice, until the person makes their own.

const key = "segue-theme";
const root = document.documentElement;

export function restoreTheme() {
  root.style.colorScheme = localStorage.getItem(key) ?? "";
}

export function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const chosen = (root.style.colorScheme || system) === "dark" ? "light" : "dark";
  if (chosen === system) localStorage.removeItem(key);
  else localStorage.setItem(key, chosen);
  restoreTheme();
}
