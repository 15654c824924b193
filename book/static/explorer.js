// Sliders without Python: each setting of the controls names a frame that was drawn beforehand.
// Frames are loaded as images, since a page opened from disk may not use fetch.
"use strict";

class Explorer {
  constructor(root) {
    this.root = root;
    this.image = root.querySelector("img");
    this.status = root.querySelector(".status");
    this.controls = [...root.querySelectorAll(".control")].map((node) =>
      node.matches(".choice") ? new Choice(node) : new Slider(node, this),
    );
    this.shown = this.image.getAttribute("src");
    this.loading = null;
    root.addEventListener("input", () => this.show());
  }

  frame(notches = this.controls.map((control) => control.notch)) {
    return `${this.root.dataset.frames}${notches.join("-")}.webp`;
  }

  // One frame is on its way at a time, and those that a quick drag has passed are skipped.
  show() {
    return (this.loading ??= this.catchUp().finally(() => (this.loading = null)));
  }

  async catchUp() {
    this.root.classList.add("waiting");
    for (let wanted; (wanted = this.frame()) !== this.shown; ) {
      const next = this.image.cloneNode();
      Object.assign(next, { loading: "eager", decoding: "sync", src: wanted });
      // The old picture stays until the new one can be painted, so nothing blinks.
      const failed = await next.decode().then(() => false, () => true);
      if (failed && wanted === this.frame()) break;
      if (failed) continue;
      this.image.replaceWith(next);
      [this.image, this.shown] = [next, wanted];
    }
    const stale = this.frame() !== this.shown;
    this.root.classList.remove("waiting");
    this.root.classList.toggle("stale", stale);
    this.status.textContent = stale ? "That picture could not be loaded. Move a control to try again." : "";
    return !stale;
  }

  // Ask for the frames that a play button will want next.
  prefetch(moving, notchesAhead) {
    for (const ahead of notchesAhead) {
      new Image().src = this.frame(this.controls.map((c) => (c === moving ? ahead : c.notch)));
    }
  }
}

class Choice {
  constructor(node) {
    this.node = node;
  }

  get notch() {
    return this.node.querySelector(":checked").value;
  }
}

class Slider {
  constructor(node, explorer) {
    this.explorer = explorer;
    this.notches = JSON.parse(node.dataset.notches); // pairs of a notch and its name
    this.input = node.querySelector("input");
    this.value = node.querySelector(".value");
    this.button = node.querySelector("button");
    this.playing = null;
    this.value.style.minWidth = `${Math.max(...this.notches.map(([, name]) => name.length))}ch`;
    this.label();
    this.input.addEventListener("input", () => {
      this.stop();
      this.label();
    });
    this.button?.addEventListener("click", () => (this.playing ? this.stop() : this.play()));
  }

  get place() {
    return this.input.valueAsNumber;
  }

  get notch() {
    return this.notches[this.place][0];
  }

  label() {
    const name = this.notches[this.place][1];
    this.value.textContent = name;
    this.input.setAttribute("aria-valuetext", name);
  }

  stop() {
    this.playing = null;
    this.button?.setAttribute("aria-pressed", "false");
  }

  async play() {
    const run = (this.playing = Symbol());
    const last = this.notches.length - 1;
    this.button.setAttribute("aria-pressed", "true");
    let place = this.place === last ? 0 : this.place + 1;
    for (let fine = true; fine && place <= last && this.playing === run; place++) {
      this.input.value = place;
      this.label();
      const beat = new Promise((done) => setTimeout(done, this.button.dataset.interval));
      const shown = this.explorer.show();
      this.explorer.prefetch(this, this.notches.slice(place + 1, place + 4).map(([notch]) => notch));
      [fine] = await Promise.all([shown, beat]);
    }
    if (this.playing === run) this.stop();
  }
}

for (const root of document.querySelectorAll(".explorer")) new Explorer(root);
