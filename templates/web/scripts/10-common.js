// The files of this folder are joined in order of name, after the constant `atlas`, which holds
// the locale and the [script] sentences of web.toml.

const root = document.documentElement;
root.classList.add("js");

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const onReady = (action) => document.addEventListener("DOMContentLoaded", () => action());

// Children are nodes or plain text, never HTML: a station's name cannot become markup.
function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const say = (key, values = {}) => atlas.words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);

const formatNumber = (value, most, least = most) =>
  value.toLocaleString(atlas.locale, { minimumFractionDigits: least, maximumFractionDigits: most });

// Text without case, accents or punctuation, so that "ain-assel" finds "Aïn Assel".
const LIGATURES = { œ: "oe", æ: "ae", ß: "ss", ø: "o", ł: "l", đ: "d", ı: "i" };
function fold(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}\p{Cf}\u0640]/gu, "")
    .replace(/[œæßøłđı]/g, (letter) => LIGATURES[letter])
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

function matcher(query) {
  const words = fold(query).split(" ");
  return (folded) => words.every((word) => folded.includes(word));
}

// Data arrive as scripts that call rainatlas.receive, since a page opened from disk cannot fetch.
const received = new WeakMap();
window.rainatlas = { receive: (value) => received.set(document.currentScript, value) };

const loaded = new Map();
function load(src) {
  if (!loaded.has(src)) {
    const arrival = new Promise((resolve, reject) => {
      const script = make("script", { src });
      script.onload = () => resolve(received.get(script));
      script.onerror = () => {
        loaded.delete(src);
        reject(new Error(`${src} did not load`));
      };
      document.head.append(script);
    });
    loaded.set(src, arrival);
  }
  return loaded.get(src);
}

// One tab stop for a group; the arrow keys, Home and End move within it.
function rove(items, onMove = () => {}) {
  const select = (chosen) => {
    for (const item of items) item.tabIndex = item === chosen ? 0 : -1;
    onMove(chosen);
  };
  items.forEach((item, index) => {
    item.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
      const to = step ? (index + step) % items.length : { Home: 0, End: -1 }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      select(items.at(to));
      items.at(to).focus();
    });
  });
  select(items[0]);
  return select;
}
