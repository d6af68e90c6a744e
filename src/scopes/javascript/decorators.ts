// Mends a place where the TypeScript parser refuses a decorator.
import type { Parser } from "acorn";

/** The parser's own members, which it has no declarations for. */
interface Internals {
  inType: boolean;
  getTokenFromCode(code: number): void;
}

const AT_SIGN = "@".charCodeAt(0);

/** After a field's type with no semicolon, the next token is read as part of a type, where `@` is unknown. */
export function decoratorsAfterTypes(Base: typeof Parser): typeof Parser {
  class Extended extends (Base as unknown as new () => Internals) {
    override getTokenFromCode(code: number): void {
      const { inType } = this;
      if (code === AT_SIGN) this.inType = false;
      super.getTokenFromCode(code);
      this.inType = inType;
    }
  }
  return Extended as unknown as typeof Parser;
}
