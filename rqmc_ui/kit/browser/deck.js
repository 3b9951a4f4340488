// The order in which the computed trials are shown. They are independent, so any order is fair.
//
// Only the first trials come with their points. So a trial that is watched is dealt from the
// front, and those that pass in a batch from the back.

export class Deck {
  constructor(trials, r) {
    Object.assign(this, {trials, r});
    this.reset();
  }

  reset() {
    this.finished = []; // The trials that have become intervals, in the order shown.
    this.current = -1; // The trial whose replicates are in view,
    this.drawn = this.r; // and how many of them.
    this.back = this.trials;
  }

  get left() {
    return this.trials - this.finished.length;
  }

  get isMidway() {
    return this.drawn < this.r;
  }

  // The place of the latest replicate among all of them, or −1.
  get latest() {
    return this.current * this.r + this.drawn - 1;
  }

  drawReplicate() {
    if (!this.left) return;
    if (!this.isMidway) [this.current, this.drawn] = [this.current + 1, 0];
    this.drawn += 1;
    if (!this.isMidway) this.finished.push(this.current);
  }

  drawIntervals(count) {
    for (let k = Math.min(count, this.left); k > 1; k--) this.finished.push(--this.back);
    do this.drawReplicate();
    while (this.isMidway);
  }
}
