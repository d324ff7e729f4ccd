// Interpolates between the quantiles that the page holds, on Gumbel paper, where they lie almost
// straight. It never goes beyond them.

const toVariate = (period) => -Math.log(-Math.log1p(-1 / period));
const toPeriod = (variate) => -1 / Math.expm1(-Math.exp(-variate));
const otherSide = (period) => 1 / (1 - 1 / period); // a wet period as a dry one, and back

// -Infinity before the first x and Infinity after the last; NaN where a value is unknown.
function interpolate(xs, ys, x) {
  const near = xs.findIndex((node) => Math.abs(node - x) < 1e-5);
  if (near >= 0) return ys[near];
  const after = xs.findIndex((node) => node > x);
  if (after < 0) return Number.isNaN(xs.at(-1)) ? NaN : Infinity;
  if (after === 0) return -Infinity;
  const share = (x - xs[after - 1]) / (xs[after] - xs[after - 1]);
  return ys[after - 1] + share * (ys[after] - ys[after - 1]);
}

// A decimal comma is understood in every language, unless it separates thousands, as in 1,000.
function typedNumber(text) {
  let bare = text.replace(/\s/g, "");
  const grouped = new RegExp(`^[1-9]\\d{0,2}([${atlas.group}]\\d{3})+([${atlas.decimal}]\\d*)?$`);
  if (grouped.test(bare)) bare = bare.replaceAll(atlas.group, "");
  return /^\d+([.,]\d*)?$/.test(bare) ? Number(bare.replace(",", ".")) : NaN;
}

const millimetres = (depth) => say("mm", { value: formatNumber(depth, 1) });

function years(count, digits = count < 20 ? 1 : 0) {
  const one = new Intl.PluralRules(atlas.locale).select(Number(count.toFixed(digits))) === "one";
  return say(one ? "one_year" : "years", { value: formatNumber(count, digits, 0) });
}

// Each function answers with [the result, ...remarks], or with a request for a better entry.
function answers(data) {
  const [periods, depths, lower, upper] = ["periods", "depths", "lower", "upper"].map((name) =>
    data[name].split(" ").map(Number),
  );
  const variates = periods.map(toVariate);
  const record = Number(data.years);
  const interval = (low, high) =>
    say("interval", { confidence: atlas.confidence, lower: low, upper: high });
  const caution = (period) =>
    record && period > 3 * record ? say("extrapolated", { years: years(record, 0) }) : "";
  const span = (dry) => {
    const ends = [periods[0], periods.at(-1)];
    const [shortest, longest] = dry ? ends.map(otherSide).reverse() : ends;
    return [Math.max(1.1, shortest), Math.round(longest)];
  };

  function depth({ period, side }) {
    const [shortest, longest] = span(side === "dry");
    if (!(period >= shortest && period <= longest)) {
      return say("period_range", { lower: formatNumber(shortest, 2, 0), upper: years(longest) });
    }
    const at = toVariate(side === "dry" ? otherSide(period) : period);
    const [value, low, high] = [depths, lower, upper].map((ys) => interpolate(variates, ys, at));
    const known = Number.isFinite(low + high);
    const bounds = known ? interval(millimetres(low), millimetres(high)) : say("no_interval");
    return [millimetres(value), bounds, caution(period)];
  }

  function period({ depth }) {
    if (!(depth > 0)) return say("depth_range");
    const wet = [depths, upper, lower].map((xs) => toPeriod(interpolate(xs, variates, depth)));
    const dry = data.kind === "totals" && wet[0] < 2;
    const [value, low, high] = (dry ? [wet[0], wet[2], wet[1]].map(otherSide) : wet).map(Math.abs);
    const [shortest, longest] = span(dry);
    const worded = (count) => {
      if (count > longest + 0.5) return say("beyond", { years: years(longest) });
      return count < shortest ? say("common", { years: years(shortest) }) : years(count);
    };
    let bounds = Number.isNaN(low + high) ? say("no_interval") : interval(worded(low), worded(high));
    if (worded(low) === worded(high)) bounds = "";
    const side = data.kind === "totals" ? say(dry ? "dry_year" : "wet_year") : "";
    return [worded(value), side, bounds, caution(value)];
  }

  function risk({ design, life }) {
    if (!(design > 1)) return say("design_range");
    if (!(life >= 1)) return say("life_range");
    // Peaks may come several in a year, so that their number follows Poisson's law.
    const safe = data.kind === "peaks" ? Math.exp(-life / design) : (1 - 1 / design) ** life;
    const chance = Math.min(Math.max(1 - safe, 0.001), 0.999);
    const sign = chance === 1 - safe ? "" : chance < 0.5 ? "< " : "> ";
    const shown = chance.toLocaleString(atlas.locale, { style: "percent", maximumFractionDigits: 1 });
    return [sign + shown, say("risk", { period: years(design, 2), life: years(life, 2) })];
  }

  return { depth, period, risk, usual: interpolate(variates, depths, toVariate(10)) };
}

function makeCalculator(calculator) {
  const answer = answers(calculator.dataset);
  calculator.append(document.getElementById("calculator-form").content.cloneNode(true));
  if (calculator.dataset.kind !== "totals") calculator.querySelector("[data-totals]").remove();
  calculator.querySelector("[name=depth]").value = Math.round(answer.usual / 5) * 5 || 1;
  for (const part of all("fieldset", calculator)) {
    const update = () => {
      const entries = all("input, select", part).map(({ name, value, tagName }) => {
        return [name, tagName === "INPUT" ? typedNumber(value) : value];
      });
      const result = answer[part.dataset.part](Object.fromEntries(entries));
      const lines = Array.isArray(result)
        ? result.filter(Boolean).map((text, index) => make(index ? "span" : "strong", {}, text))
        : [make("span", { class: "request" }, result)];
      part.querySelector("output").replaceChildren(...lines);
    };
    part.addEventListener("input", update);
    update();
  }
}

onReady(() => all(".calculator").forEach(makeCalculator));
