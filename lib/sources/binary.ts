import { Problem } from '../issues/problem';

/** How files start that people take for text, with each byte as a character. */
const SIGNATURES = [
  ['PK\x03\x04', 'a workbook or another zip file', 'Export or unpack it as text'],
  ['\xd0\xcf\x11\xe0', 'an Excel 97 workbook or another Office file', 'Export it as text'],
  ['%PDF-', 'a PDF', 'Get the data as text'],
  ['\x1f\x8b', 'compressed with gzip', 'Unpack it'],
  ['(\xb5/\xfd', 'compressed with Zstandard', 'Unpack it'],
  ['PAR1\x15', 'a Parquet file', 'Export it as text'],
  ['SQLite format 3\0', 'an SQLite database', 'Export it as text'],
  ['\x89PNG', 'a PNG image', 'Get the data as text'],
  ['\xff\xd8\xff', 'a JPEG image', 'Get the data as text'],
] as const;

const LONGEST_SIGNATURE = 16;

/** What a file is, if its start shows that it is no text. */
export function binaryProblem(start: string | Uint8Array): Problem | undefined {
  const text =
    typeof start === 'string' ? start : String.fromCharCode(...start.subarray(0, LONGEST_SIGNATURE));
  const [, kind, remedy] = SIGNATURES.find(([signature]) => text.startsWith(signature)) ?? [];
  return kind && new Problem('malformed', `is ${kind}, not text. ${remedy} first`, {}, { line: 1 });
}
