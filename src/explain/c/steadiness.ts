import type { Steadiness } from "../dialect-core.ts";

export const steadiness: Steadiness = {
  hasNoReads: true,
  functions: new Set(
    "continue cout do double else endl false for if int long printf putchar puts std true while".split(" "),
  ),
  interrupters: new Set(
    "_Atomic alarm atomic fork pthread setitimer sigaction signal thread threads volatile".split(" "),
  ),
  containers: new Set(),
  methods: new Set(),
  foreseeable: new Set(
    `abs fabs isalpha isdigit max min sqrt std::abs std::max std::min strcmp strlen .at .back .count .empty .front
    .length .size .top`.split(/\s+/),
  ),
  appenders: new Set(),
};
