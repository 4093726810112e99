import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError, suggest } from "../../errors.js";
import { packagePath } from "../../package-path.js";
import { isFile } from "../../table/is-file.js";

const ENDING = /\.ya?ml$/i;

/** The name of a study, and so of its store: its file's name without the ending. */
export function studyName(nameOrFile: string): string {
  return basename(nameOrFile).replace(/\.(ya?ml|json)$/i, "");
}

/** A study's file: the path itself, then in studies/ and the current folder, then among the shipped. */
export function locateStudy(nameOrFile: string): string {
  const folders = ["studies", ".", packagePath("studies")];
  const named = folders.flatMap((folder) => [".yaml", ".yml", ""].map((ending) => join(folder, nameOrFile + ending)));
  const file = [nameOrFile, ...named].find(isFile);
  if (file) return file;
  const files = folders.flatMap((folder) => (existsSync(folder) ? readdirSync(folder) : []));
  const names = [...new Set(files.filter((name) => ENDING.test(name)).map(studyName))];
  throw new InputError(`There is no study "${nameOrFile}". ${suggest(studyName(nameOrFile), names)}`);
}
