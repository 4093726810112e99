// Commands that are printed for a user to type.
import { shellWord } from "../text.js";

/** A word as PowerShell reads it back. Unless it holds a character that either would expand, cmd.exe reads it too. */
function windowsWord(word: string): string {
  // A comma needs quotes, or PowerShell makes a list of the word.
  if (/^[\w+=:./\\-]+$/.test(word)) return word;
  // PowerShell takes typographic quotes for plain ones.
  return /[$`%"“”„]|\\$/.test(word) ? `'${word.replace(/['‘’‚‛]/g, "$&$&")}'` : `"${word}"`;
}

/** What goes between `npm run SCRIPT` and its arguments. PowerShell drops it unless it is in quotes. */
export function npmSeparator(): string {
  return process.platform === "win32" ? '"--"' : "--";
}

/**
 * A command as this user would type it: through npm in a checkout, else through npx. Without --no, npx would fetch
 * whatever has this name in the registry when it is typed in the wrong folder.
 */
export function commandLine(command: string, args: string[]): string {
  const inCheckout = process.env.npm_package_name === "survstrata" && process.env.npm_command?.startsWith("run");
  const start = inCheckout ? `npm run ${command} ${npmSeparator()}` : `npx --no survstrata ${command}`;
  return [start, ...args.map(process.platform === "win32" ? windowsWord : shellWord)].join(" ");
}
