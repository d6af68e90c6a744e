// DWARF 4's line table. GDB drops its columns, and only they tell the statements of one line apart.
import { resolve } from "node:path";
import { Cursor } from "./cursor.ts";

/** The code from `address` up to the next row comes from this place. A column counts bytes from 1. */
export interface Row {
  address: number;
  path: string;
  line: number;
  column: number;
}

export interface LineTable {
  /** Absolute, by file number from 1. */
  paths: string[];
  rows: Row[];
}

enum Opcode {
  Extended,
  Copy,
  AdvanceAddress,
  AdvanceLine,
  SetFile,
  SetColumn,
  AddConstant = 8,
  AddFixed,
}
const [END_SEQUENCE, SET_ADDRESS] = [1, 2];

/** `folder` is the compiler's working folder. */
export function readLines(section: Buffer, offset: number, folder: string): LineTable {
  const cursor = new Cursor(section, offset);
  const end = cursor.unsigned(4) + cursor.at;
  // The version, the header's length, and three fields that are constant on x86-64.
  cursor.take(9);
  const [lineBase, lineRange, firstSpecial] = [cursor.take(1).readInt8(), cursor.unsigned(1), cursor.unsigned(1)];
  const operandCounts = cursor.take(firstSpecial - 1);
  const [folders, paths] = [[folder], [""]];
  for (let name; (name = cursor.string());) folders.push(resolve(folder, name));
  for (let name; (name = cursor.string()); cursor.leb(), cursor.leb())
    paths.push(resolve(folders[cursor.leb()]!, name));

  const rows: Row[] = [];
  const start = { address: 0, path: paths[1] ?? "", line: 1, column: 0 };
  let row = { ...start };
  while (cursor.at < end) {
    const opcode = cursor.unsigned(1);
    if (opcode >= firstSpecial) {
      row.address += Math.floor((opcode - firstSpecial) / lineRange);
      row.line += lineBase + ((opcode - firstSpecial) % lineRange);
      rows.push({ ...row });
    } else if (opcode === Opcode.Extended) {
      const operation = new Cursor(cursor.take(cursor.leb()));
      const kind = operation.unsigned(1);
      if (kind === END_SEQUENCE) row = { ...start };
      else if (kind === SET_ADDRESS) row.address = operation.unsigned(8);
    } else if (opcode === Opcode.Copy) rows.push({ ...row });
    else if (opcode === Opcode.AdvanceAddress) row.address += cursor.leb();
    else if (opcode === Opcode.AdvanceLine) row.line += cursor.leb(true);
    else if (opcode === Opcode.SetFile) row.path = paths[cursor.leb()] ?? "";
    else if (opcode === Opcode.SetColumn) row.column = cursor.leb();
    else if (opcode === Opcode.AddConstant) row.address += Math.floor((255 - firstSpecial) / lineRange);
    else if (opcode === Opcode.AddFixed) row.address += cursor.unsigned(2);
    else for (let left = operandCounts[opcode - 1]!; left > 0; left--) cursor.leb();
  }
  return { paths, rows };
}
