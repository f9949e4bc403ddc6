/** Double quotes serve every shell, except around the few characters that only single quotes keep from a Unix one. */
function shellWord(word: string): string {
  if (/^[\w.,:+=/-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

/** The command with these arguments, as it can be typed into a shell. */
export const commandLine = (args: readonly string[]): string => ["coaxfit", ...args].map(shellWord).join(" ");
