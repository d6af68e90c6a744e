export let limit = 3;
export const raise = () => limit++;
