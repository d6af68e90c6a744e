// For `--only`: the flag that each function tests as it starts.
const { create } = Object;
const { deleteProperty } = Reflect;
/** Each of these changes makes V8 optimise the program anew. */
const MOST_COSTLY_CHANGES = 20;

interface Flag {
  isOpen?: boolean;
}

/**
 * V8 takes what a prototype has, or lacks, for a constant, and so drops the test from optimised code. A flag that keeps
 * changing becomes an own property instead, which is read each time.
 */
export class Gate {
  private readonly prototype = create(null) as Flag;
  readonly flag = create(this.prototype) as Flag;
  private changes = 0;

  set(isOpen: boolean): void {
    if (isOpen === (this.flag.isOpen === true)) return;
    if (++this.changes > MOST_COSTLY_CHANGES) this.flag.isOpen = isOpen;
    else if (isOpen) this.prototype.isOpen = true;
    else deleteProperty(this.prototype, "isOpen");
  }
}
