// The sliders and the switch of method. Text from the user's file only ever becomes the text of an element.

/**
 * @typedef {object} SymbolControl
 * @property {string} name
 * @property {string} definition
 * @property {string} unit
 * @property {number} own The file's value, in that unit.
 * @property {number} value
 * @property {boolean} isSet
 * @property {boolean} isCount
 * @typedef {object} Controls
 * @property {number} frequency In hertz, as the next two are.
 * @property {[number, number]} band
 * @property {number[] | null} choices The only frequencies that the file has.
 * @property {string | null} method
 * @property {string[]} methods
 * @property {SymbolControl[]} symbols
 * @typedef {{ name: string, definition: string, value: number }} SymbolSetting
 * @typedef {{ frequency: number | null, method: string | null, symbols: SymbolSetting[] }} Settings
 */

/** A symbol's slider reaches this share of its value to each side, and a lone frequency's this one. */
const SYMBOL_REACH = 0.25;
const FREQUENCY_REACH = 0.1;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${id}`);
}

/** @type {(value: number) => number} */
const rounded = (value) => Number(value.toPrecision(9));

/** A slider, with a box in which any other value can be typed. */
class Slider {
  /**
   * @param {string} name
   * @param {string} unit
   * @param {[number, number]} ends
   * @param {number[] | null} choices The only values that it may have.
   * @param {boolean} isWhole Whether it moves by whole numbers.
   * @param {(value: number) => void} change
   */
  constructor(name, unit, ends, choices, isWhole, change) {
    this.choices = choices;
    this.ends = choices ? [0, choices.length - 1] : ends;
    this.isWhole = isWhole || choices !== null;
    this.value = 0;
    this.range = Object.assign(document.createElement("input"), { type: "range", name, ariaLabel: name });
    this.box = Object.assign(document.createElement("input"), {
      type: "number",
      step: "any",
      ariaLabel: `${name}, exactly`,
    });
    this.row = Object.assign(document.createElement("div"), { className: "slider" });
    const [label, suffix] = [name, unit].map((textContent) =>
      Object.assign(document.createElement("span"), { textContent }),
    );
    this.row.append(label, this.box, suffix, this.range);
    this.reach(this.ends);
    this.range.disabled = this.box.disabled = choices?.length === 1;
    this.range.addEventListener("input", () => {
      this.box.valueAsNumber = rounded(choices?.[this.range.valueAsNumber] ?? this.range.valueAsNumber);
      change(this.box.valueAsNumber);
    });
    this.box.addEventListener("change", () => {
      this.reach(this.ends);
      if (Number.isFinite(this.box.valueAsNumber)) change(this.box.valueAsNumber);
      else this.show(this.value, this.row.classList.contains("set"));
    });
  }

  /** @param {number[]} ends The slider gets from 200 to 2,000 round steps between them. */
  reach([low, high]) {
    const step = this.isWhole ? 1 : rounded(10 ** Math.floor(Math.log10((high - low) / 200)));
    const [min, max] = [Math.floor(low / step + 1e-6), Math.ceil(high / step - 1e-6)].map(
      (steps) => `${rounded(steps * step)}`,
    );
    Object.assign(this.range, { min, max, step: `${step}` });
  }

  /**
   * @param {number} value
   * @param {boolean} isSet Whether the reader has chosen it.
   */
  show(value, isSet) {
    this.value = value;
    if (!isSet) this.reach(this.ends);
    const [shown, min, max] = [rounded(value), Number(this.range.min), Number(this.range.max)];
    if (!this.choices && (shown < min || shown > max)) this.reach([Math.min(min, shown), Math.max(max, shown)]);
    this.range.valueAsNumber = this.choices?.findIndex((choice) => rounded(choice) === shown) ?? shown;
    this.box.valueAsNumber = isSet ? shown : Number(value.toPrecision(7));
    this.row.classList.toggle("set", isSet);
  }
}

class ControlPanel {
  /** @param {() => void} change Is called whenever the settings have changed. */
  constructor(change) {
    this.change = change;
    /** @type {Settings} */
    this.settings = { frequency: null, method: null, symbols: [] };
    /** @type {Slider[]} */
    this.sliders = [];
    /** @type {Slider | null} */
    this.tuner = null;
    /** What the frequency's slider and the symbols' were made for. They are kept while that holds, since one may be in use. */
    this.layouts = ["", ""];
    this.method = element("method", HTMLSelectElement);
    this.method.addEventListener("change", () => this.set({ method: this.method.value }));
    element("reset", HTMLButtonElement).addEventListener("click", () =>
      this.set({ frequency: null, method: null, symbols: [] }),
    );
  }

  /** @param {Partial<Settings>} settings */
  set(settings) {
    Object.assign(this.settings, settings);
    this.change();
  }

  /** @param {Controls} controls What the server made of the present settings. */
  show({ frequency, band, choices, method, methods, symbols }) {
    /** @type {[string, number][]} */
    const units = [
      ["GHz", 1e9],
      ["MHz", 1e6],
      ["kHz", 1e3],
    ];
    const [unit, hertz] = units.find(([, size]) => band[1] >= size) ?? ["Hz", 1];
    const isLone = band[0] === band[1];
    /** @type {[number, number]} */
    const ends = [
      (band[0] / hertz) * (isLone ? 1 - FREQUENCY_REACH : 1),
      (band[1] / hertz) * (isLone ? 1 + FREQUENCY_REACH : 1),
    ];
    const layouts = [
      JSON.stringify([band, choices]),
      JSON.stringify(symbols.map(({ name, definition, own }) => [name, definition, own])),
    ];
    const [tuner, others] = [element("tuner", HTMLElement), element("sliders", HTMLElement)];
    if (layouts[0] !== this.layouts[0]) {
      const own = choices?.map((choice) => choice / hertz) ?? null;
      this.tuner = new Slider("Frequency", unit, ends, own, false, (value) => this.set({ frequency: value * hertz }));
      tuner.replaceChildren(this.tuner.row);
    }
    if (layouts[1] !== this.layouts[1]) {
      this.sliders = symbols.map((symbol) => this.slider(symbol));
      others.replaceChildren(...this.sliders.map(({ row }) => row));
    }
    this.layouts = layouts;
    this.tuner?.show(frequency / hertz, this.settings.frequency !== null);
    for (const [index, { value, isSet }] of symbols.entries()) this.sliders[index].show(value, isSet);
    this.settings.symbols = symbols
      .filter(({ isSet }) => isSet)
      .map(({ name, definition, value }) => ({ name, definition, value }));

    if (this.method.length === 0) this.method.append(...methods.map((name) => new Option(name)));
    this.method.value = method ?? "";
    element("methods", HTMLElement).hidden = element("download", HTMLElement).hidden = method === null;
    const { settings } = this;
    element("reset", HTMLButtonElement).disabled =
      (settings.frequency ?? settings.method ?? settings.symbols[0]) === undefined;
  }

  /**
   * @param {SymbolControl} symbol
   * @returns {Slider}
   */
  slider({ name, definition, unit, own, isCount }) {
    const reach = SYMBOL_REACH * Math.abs(own) || 1;
    return new Slider(name, unit, [own - reach, own + reach], null, isCount, (value) => {
      this.set({
        symbols: [...this.settings.symbols.filter((other) => other.name !== name), { name, definition, value }],
      });
    });
  }
}
