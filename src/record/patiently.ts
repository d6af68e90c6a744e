// A recorded program may replace the original.
const { wait } = Atomics;
const NAP = new Int32Array(new SharedArrayBuffer(4));

/** Repeats a read or a write for as long as its descriptor is not ready, as a blocking one would. */
export function patiently(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      wait(NAP, 0, 0, 2);
    }
  }
}
