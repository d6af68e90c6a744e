// What a host uses: it makes a probe, gives it each compiled file, and runs the file's code with `HOOKS` set to `sites`.
import { HELPERS } from "../helpers/index.ts";
import type { Unit } from "../plan.ts";
import { CallSite } from "./call-site.ts";
import { FlowSite } from "./flow-site.ts";
import { MemberSite } from "./member-site.ts";
import { Code, type Module } from "./model.ts";
import { NameSite } from "./name-site.ts";
import { declarePure } from "./natives.ts";
import { OperandSite } from "./operand-site.ts";
import { defineHidden, each, lastIndexOf, map, nativeSource, push, SafeWeakMap, slice } from "./safe.ts";
import { ScopeSite } from "./scope-site.ts";
import { Session } from "./session.ts";
import { TestSite } from "./test-site.ts";

const SITES = {
  name: NameSite,
  member: MemberSite,
  call: CallSite,
  flow: FlowSite,
  scope: ScopeSite,
  operand: OperandSite,
  test: TestSite,
};

export class Probe extends Session {
  private readonly disguises = new SafeWeakMap<string>();

  /** Makes `toString` give each function's own text. Call it before any of the program runs. */
  install(): void {
    const { heap, disguises } = this;
    const { toString } = {
      toString(this: object): string {
        const source = nativeSource(this);
        return disguises.get(this) ?? heap.codeOf(this)?.plan.text ?? source;
      },
    };
    this.disguise(toString, Function.prototype.toString);
    declarePure(toString);
    defineHidden(Function.prototype, "toString", toString);
    Object.assign(this.sites, HELPERS);
  }

  /** Makes a stand-in print as the function that it replaces. */
  disguise(standIn: object, original: object): void {
    this.disguises.set(standIn, nativeSource(original));
  }

  /** Runs a script or CommonJS module. Its code has no `try` around it, so its errors are seen here. */
  guard(run: () => unknown): unknown {
    const caller = this.top;
    try {
      return run();
    } catch (error) {
      if (this.top && this.top !== caller) this.errors.arrive(this.top, error);
      throw error;
    } finally {
      if (caller) this.returnTo(caller);
      else this.clearStack();
    }
  }

  add({ path, source, blocks, sites, exports, scripts }: Unit): Module {
    const { writer } = this;
    const file = writer.define({ op: "file", path, source });
    const codes: Code[] = [];
    const isPage = scripts[0]!.format === "script";
    const module: Module = {
      path,
      source,
      codes,
      firstSite: this.sites.length,
      scope: undefined,
      isImported: false,
      hasFinished: false,
      isModule: scripts[0]!.format === "module",
      isPage,
      exports,
      scripts,
    };
    blocks[0]!.name = slice(
      path,
      lastIndexOf(path, "/") + 1,
      lastIndexOf(path, ".") > 0 ? lastIndexOf(path, ".") : path.length,
    );
    each(blocks, (plan) => {
      const code = new Code(plan, plan.parent < 0 ? undefined : codes[plan.parent]);
      const { kind, name, line, variables } = plan;
      const captures = map(plan.captures, ({ name, block }) => ({ name, block: codes[block]!.id }));
      code.id = writer.define({
        op: "block",
        kind,
        name,
        file,
        line,
        parent: code.parent?.id,
        variables,
        declarations: [],
        captures,
      });
      push(codes, code);
    });
    each(sites, (plan) => push(this.sites, new SITES[plan.kind](this, module, plan)));
    push(this.modules, module);
    if (this.outside && this.modules.length === 1) {
      const site = this.sites[module.firstSite]!.defineAs("outside");
      writer.write({ op: "note", site, topic: "only", details: this.host.only! });
    }
    return module;
  }
}
