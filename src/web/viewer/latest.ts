/** A function that keeps its last two results: one for the step in view, and one for the step made ready after it. */
export function latestTwo<Args extends unknown[], Result>(make: (...args: Args) => Result): (...args: Args) => Result {
  let kept: { args: Args; result: Result }[] = [];
  return (...args) => {
    const isIt = (each: { args: Args }): boolean => args.every((arg, index) => arg === each.args[index]);
    const found = kept.find(isIt) ?? { args, result: make(...args) };
    kept = [found, ...kept.filter((each) => each !== found)].slice(0, 2);
    return found.result;
  };
}
