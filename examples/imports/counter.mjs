export let count = 0;

export default function bump() {
  count += 1;
}
