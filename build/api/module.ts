// Prints the listing of the module's types, as the compiler sees them.
//
// A line is `path: type`, or `path?: type` if it is optional. A path goes on with `.member`, `[]` for an item,
// `[key]` for a record's value, `(0)` for a parameter and `()` for what is returned.

import { resolve } from "node:path";
import { isParameterDeclaration } from "typescript/ast/is";
import { API, type Signature, type Symbol as Sym, SymbolFlags, type Type, TypeFlags } from "typescript/sync";

/** The types that a caller gives. They may come to accept more, whereas what a caller gets may not. */
const GIVEN = /(Options|(?<!Saved)Settings|^Input|^Role|^Table)$/;

const api = new API({ cwd: process.cwd() });
const entry = resolve("wasm/index.ts");
const program = api.createProgram([entry], api.parseConfigFile(resolve("build/tsconfig.json")).options);
const project = program.getProject();
const { checker } = project;

function exportsOfModule(): Sym[] {
  const module = checker.getSymbolOfSourceFile(entry);
  if (!module) throw new Error(`${entry} is not a module`);
  const resolved = (symbol: Sym) =>
    symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return checker.getExportsOfModule(module).map(resolved);
}

const exported = exportsOfModule();
const interfaces = new Map(
  exported
    .filter(({ flags }) => flags & (SymbolFlags.Interface | SymbolFlags.Class))
    .map((symbol) => [checker.getDeclaredTypeOfSymbol(symbol).id, symbol.name]),
);

function isOurs(symbol: Sym): boolean {
  return !symbol.declarations.some(({ path }) => path.includes("/node_modules/"));
}

/** A union that is given gets a line for each choice, so that it may grow. */
function grouped(choices: string[], given: boolean): string[] {
  return given ? choices : [choices.join(" | ")];
}

function list(path: string, type: Type, given: boolean, optional = false): void {
  const choices = choicesOf(path, type, given).filter((choice) => !optional || choice !== "undefined");
  for (const text of grouped(choices, given)) {
    console.log(`${path}${optional ? "?" : ""}: ${text}`);
  }
}

/** Spells out a union in order, with null last. */
function choicesOf(path: string, type: Type, given: boolean): string[] {
  const parts = type.isUnionType() ? type.getTypes() : [type];
  const choices = new Set(parts.flatMap((part) => spell(path, part, given)));
  if (choices.has("true") && choices.has("false")) {
    choices.delete("true");
    choices.delete("false");
    choices.add("boolean");
  }
  const nullable = choices.delete("null");
  return [...[...choices].sort(), ...(nullable ? ["null"] : [])];
}

/** Names a type, and lists its members if it has no name of its own. */
function spell(path: string, type: Type, given: boolean): string | string[] {
  const name = interfaces.get(type.id);
  if (name) return name;
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return checker.typeToString(type);
  const symbol = type.getSymbol();
  if (!symbol || isOurs(symbol) || type.isMappedType()) return listMembers(path, type, given);
  if (type.isTypeReference() && ["Array", "Promise"].includes(symbol.name)) {
    const inner = symbol.name === "Array" ? `${path}[]` : path;
    const choices = checker.getTypeArguments(type).flatMap((item) => choicesOf(inner, item, given));
    return grouped(choices, given).map((text) => `${symbol.name}<${text}>`);
  }
  return symbol.name;
}

function listMembers(path: string, type: Type, given: boolean): string {
  const signatures = type.getCallSignatures();
  if (signatures.length > 0) return signatures.map((s) => listSignature(path, s, given)).join(", ");
  const isOptional = ({ flags }: Sym) => Boolean(flags & SymbolFlags.Optional);
  const members = type.getProperties().filter((member) => isOurs(member) && !member.name.includes("#"));
  for (const member of members) {
    list(`${path}.${member.name}`, checker.getTypeOfSymbol(member), given, isOptional(member));
  }
  const values = type.getStringIndexType();
  if (values) list(`${path}[key]`, values, given);
  if (given && members.every(isOptional)) console.log(`${path} may be empty`);
  return "object";
}

function listSignature(path: string, signature: Signature, given: boolean): string {
  let needed = 0;
  for (const [i, parameter] of signature.getParameters().entries()) {
    const declaration = parameter.valueDeclaration?.resolve(project);
    const optional = Boolean(
      declaration && isParameterDeclaration(declaration) && checker.isOptionalParameter(declaration),
    );
    if (!optional) needed++;
    list(`${path}(${i})`, checker.getTypeOfSymbol(parameter), !given, optional);
  }
  list(`${path}()`, signature.getReturnType(), given);
  // A callback may be passed more than it takes.
  return given ? "function" : `function that needs ${needed}`;
}

for (const symbol of exported) {
  const { name, flags } = symbol;
  const given = GIVEN.test(name);
  if (flags & (SymbolFlags.Interface | SymbolFlags.Class)) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    console.log(`${name}: ${listMembers(name, type, given)}`);
    for (const base of type.getBaseTypes() ?? []) {
      const parent = base.getSymbol();
      if (parent && !isOurs(parent)) console.log(`${name} extends ${parent.name}`);
    }
  } else if (flags & SymbolFlags.TypeAlias) {
    list(name, checker.getDeclaredTypeOfSymbol(symbol), given);
  } else {
    list(name, checker.getTypeOfSymbol(symbol), false);
  }
  if (flags & SymbolFlags.Class) {
    for (const signature of checker.getTypeOfSymbol(symbol).getConstructSignatures()) {
      console.log(`new ${name}: ${listSignature(`new ${name}`, signature, false)}`);
    }
  }
}
api.close();
