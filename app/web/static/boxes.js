"use strict";
// The boxes of one part. They know no answer type: widgets.py says how each entry is spelt.

const all = (element, selector) => [...element.querySelectorAll(selector)];
const isTick = (entry) => entry.type === "radio" || entry.type === "checkbox";
const valueOf = (entry) => (isTick(entry) && !entry.checked ? "" : entry.value.trim());
const isWork = (entry) => valueOf(entry) !== "" && !("carried" in entry.dataset);

class Boxes {
  // `part` is told of changes, checks a step, and reads pasted text.
  constructor(element, part) {
    this.element = element;
    this.part = part;
    this.shape = element.dataset.shape;
    this.several = "step" in element.dataset;
    this.steps = [];
    element.addEventListener("keydown", (event) => this.onKey(event));
    element.addEventListener("paste", (event) => this.onPaste(event));
    element.addEventListener("input", (event) => this.onInput(event.target));
    element.addEventListener("pointerdown", (event) => this.onPad(event));
    // Or a press on the pad would take the focus, and close the phone's keyboard.
    element.addEventListener("mousedown", (event) => {
      if (event.target.closest(".pad")) event.preventDefault();
    });
  }

  entries(step) { return all(step, "[data-entry]"); }
  named(step, name) { return step.querySelector(`[data-entry="${name}"]`); }
  filled() { return this.steps.filter((step) => this.entries(step).some(isWork)); }

  typable(within) {
    return this.entries(within).filter((entry) => entry.type !== "hidden" && entry.offsetParent);
  }

  get state() {
    return this.steps.map((step) => {
      const values = this.entries(step).map(valueOf);
      return this.shape === "choice" ? [values.join("")] : values;
    });
  }

  set state(steps) {
    this.element.replaceChildren();
    this.steps = [];
    for (const values of steps?.length ? steps : [null]) this.append(values);
    this.number();
    this.fit();
  }

  append(values) {
    const branch = this.element.nextElementSibling.content.firstElementChild.cloneNode(true);
    const step = branch.firstElementChild;
    if (values) this.entries(step).forEach((entry, k) => {
      if (isTick(entry)) entry.checked = values.includes(entry.value);
      else if (values[k] && entry.type !== "hidden") entry.value = values[k];
      if (entry.tagName === "SELECT" && entry.selectedIndex < 0) entry.selectedIndex = 0;
    });
    const parent = this.shape === "tree" && values && this.steps[values[1].match(/\d+$/)?.[0]];
    step.parentStep = parent || null;
    (parent ? parent.parentElement : this.element).append(branch);
    this.steps.push(step);
    return step;
  }

  number() {
    if (this.several) this.steps.forEach((step, k) => {
      let title = this.element.dataset.title + (k + 1);
      if (this.shape === "tree") {
        const node = this.named(step, "node");
        title = node.value = node.value.replace(/\d*$/, k);
        const parent = step.parentStep && this.named(step.parentStep, "node").value;
        this.named(step, "parent").value = parent ?? "";
      }
      step.querySelector("h3").textContent = title;
      step.setAttribute("aria-label", title);
    });
  }

  // A step at the end; in a tree, a child of `from`.
  add(from) {
    let step;
    if (this.shape === "tree") {
      step = this.append(["", this.named(from, "node").value]);
      const last = this.named(from, "verdict").value.split(" ").pop();
      const names = this.named(from, "x").placeholder.slice(1, -1).split(", ");
      const sibling = this.steps.find((other) => other !== step && other.parentStep === from);
      const side = sibling && !/>|= *1$/.test(this.named(sibling, "constraint").value) ? ">=" : "<=";
      if (names.includes(last)) this.named(step, "constraint").value = `${last} ${side} `;
    } else {
      const before = this.entries(this.steps.at(-1));
      step = this.append(before.map((entry) => ("carried" in entry.dataset ? entry.value : "")));
    }
    this.number();
    const first = this.typable(step).find((entry) => !("carried" in entry.dataset));
    first.focus();
    first.setSelectionRange?.(first.value.length, first.value.length);
    this.part.changed();
  }

  remove(step) {
    this.part.offerUndo();
    const k = this.steps.indexOf(step);
    step.parentElement.remove();
    this.steps = this.steps.filter((each) => each.isConnected);
    if (!this.steps.length) this.append(null);
    this.number();
    this.typable(this.steps[Math.max(k - 1, 0)])[0].focus();
    this.part.changed();
  }

  // The text of the steps up to `last`. `places` has where each entry starts in it.
  text(last) {
    const instead = this.element.querySelector('[data-entry="instead"]:checked');
    if (instead) return instead.value;
    const steps = this.steps.slice(0, last ? this.steps.indexOf(last) + 1 : undefined);
    let text = "";
    this.places = [];
    this.filled().filter((step) => steps.includes(step)).forEach((step, k) => {
      text += (k ? this.element.dataset.between : "") + (this.element.dataset.step ?? "").replace("#", k + 1);
      all(step, "[data-row]").filter((row) => this.isWritten(row, step)).forEach((row, i) => {
        text += i ? "\n" : "";
        for (const entry of this.entries(row)) {
          const value = valueOf(entry) || entry.dataset.blank;
          if (value === undefined) continue;
          text += /(^|\n)$/.test(text) ? entry.dataset.before.trimStart() : entry.dataset.before;
          this.places.push([text.length, entry]);
          text += value + entry.dataset.after;
        }
        text = text.replace(/; $/, "");
      });
    });
    return text;
  }

  // Where columns may be dropped, so may a whole row.
  isWritten(row, step) {
    const droppable = step.querySelector("[data-cell]:not([data-blank])");
    return this.entries(row).some(isWork) || (this.shape === "grid" && !droppable);
  }

  entryAt(line, column) {
    const lines = this.text().split("\n").slice(0, line - 1);
    const offset = lines.reduce((sum, each) => sum + each.length + 1, column - 1);
    return this.places.findLast(([start]) => start <= offset)?.[1];
  }

  // Rows count as in the text, where the empty ones are left out.
  cellAt(step, row, column) {
    const written = all(step, "[data-row]").filter((each) => this.isWritten(each, step))[row - 1];
    const cells = written ? all(written, "[data-cell]") : [];
    if (this.shape === "lines") return cells[0];
    const isThere = (cell) => this.shape !== "grid" || valueOf(cell) || "blank" in cell.dataset;
    return cells.filter(isThere)[column - 1];
  }

  // A box grows with what is typed in it, so that no digit is hidden.
  fit() {
    if (this.shape !== "grid" && this.shape !== "fields") return;
    for (const entry of all(this.element, "input[enterkeyhint]")) {
      const widths = [...entry.value].map((ch) => (/\d/.test(ch) ? 1.05 : /[-/,; ()]/.test(ch) ? 0.65 : 1.45));
      const room = widths.reduce((sum, width) => sum + width, this.shape === "grid" ? 1 : 2.5);
      entry.style.width = `${Math.min(room, 32)}ch`;
    }
  }

  onInput(entry) {
    entry.removeAttribute("aria-invalid");
    this.part.changed(entry.closest(".step"));
  }

  onKey(event) {
    const entry = event.target, step = entry.closest(".step");
    if (!("entry" in entry.dataset) || event.altKey || event.isComposing) return;
    const isCell = this.shape === "grid" && entry.type === "text";
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey || isTick(entry))) this.part.check(step);
    else if (event.key === "Enter" && event.shiftKey && this.several) this.add(step);
    else if (event.key === "Enter") this.advance(entry);
    else if (event.key === " " && isCell) entry.value && this.advance(entry);
    else if (event.shiftKey || isTick(entry) || !this.arrow(entry, event.key)) return;
    event.preventDefault();
  }

  go(entry) {
    entry?.focus();
    entry?.select?.();
    return Boolean(entry);
  }

  advance(entry) {
    const step = entry.closest(".step");
    const entries = this.typable(this.shape === "tree" ? step : this.element).filter((e) => !isTick(e));
    const next = entries.slice(entries.indexOf(entry) + 1).find((e) => !("carried" in e.dataset));
    if (this.go(next)) return;
    if (!this.several || this.shape === "tree") this.part.check(step);
    else if (this.filled().includes(step)) this.add(step);
  }

  arrow(entry, key) {
    if (this.shape !== "grid" && this.shape !== "lines") return false;
    const rows = all(this.element, "[data-row]"), row = entry.closest("[data-row]");
    const across = { ArrowLeft: -1, ArrowRight: 1 }[key], down = { ArrowUp: -1, ArrowDown: 1 }[key];
    if (down) {
      // Up and down are how a list of basic variables is changed.
      if (entry.tagName === "SELECT") return false;
      const other = rows[rows.indexOf(row) + down];
      return this.go(other && this.entries(other)[this.entries(row).indexOf(entry)]);
    }
    const atEdge = across < 0 ? !entry.selectionStart : entry.selectionEnd === entry.value.length;
    if (!across || !(atEdge || entry.tagName === "SELECT")) return false;
    const entries = this.typable(this.element).filter((each) => !isTick(each));
    return this.go(entries[entries.indexOf(entry) + across]);
  }

  onPad(event) {
    const key = event.target.closest("[data-key]")?.dataset.key, entry = document.activeElement;
    if (key === undefined || entry.type !== "text" || !this.element.contains(entry)) return;
    event.preventDefault();
    if (!key) return this.advance(entry);
    entry.setRangeText(key, entry.selectionStart, entry.selectionEnd, "end");
    this.onInput(entry);
  }

  // Whole steps, in any layout that can be read, or else cells from here on.
  async onPaste(event) {
    const text = event.clipboardData.getData("text").replace(/\r/g, "").trim(), entry = event.target;
    const isMany = this.shape === "grid" ? /[\s;]/.test(text) : text.includes("\n");
    if (!isMany || entry.type !== "text") return;
    event.preventDefault();
    const steps = await this.part.stepsOf(text), step = entry.closest(".step");
    if (!entry.isConnected) return;
    this.part.offerUndo();
    if (steps) {
      const state = this.state, k = this.shape === "tree" ? 0 : this.steps.indexOf(step);
      state.splice(k, this.shape === "tree" ? state.length : steps.length, ...steps);
      this.state = state;
      this.typable(this.steps[k + steps.length - 1]).at(-1).focus();
    } else if (this.shape === "grid" || this.shape === "lines") this.spread(text, entry, step);
    else entry.setRangeText(text.replaceAll("\n", "; "), entry.selectionStart, entry.selectionEnd, "end");
    this.part.changed();
  }

  spread(text, entry, step) {
    const rows = all(step, "[data-row]").map((row) => all(row, "[data-cell]"));
    const top = rows.findIndex((row) => row.includes(entry)), left = rows[top].indexOf(entry);
    text.split(/\n+/).forEach((line, i) => {
      const cells = this.shape === "lines" ? [line] : line.trim().split(line.includes("\t") ? "\t" : /[\s|&;]+/);
      if (this.shape === "grid" && /^-?(?!M)\p{L}/u.test(cells[0])) cells.shift();
      cells.forEach((value, j) => {
        const cell = rows[top + i]?.[left + j];
        if (cell) cell.value = value.trim();
      });
    });
  }
}
