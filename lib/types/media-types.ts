const MEDIA_RANGE = /^(?:\*\/\*|[\w.+-]+\/(?:\*|[\w!#$&^.+-]+))$/;

/** Whether the text is a media type, or a range of them such as `image/*`. */
export function isMediaRange(text: string): boolean {
  return MEDIA_RANGE.test(text);
}

/** Case and parameters do not count. A file that states no type is arbitrary data, as a form would send it. */
export function isInMediaRange(mediaType: string, range: string): boolean {
  const essence = mediaType.split(';', 1)[0].trim().toLowerCase() || 'application/octet-stream';
  const wanted = range.toLowerCase();
  if (wanted === '*/*') return true;
  return wanted.endsWith('/*') ? essence.startsWith(wanted.slice(0, -1)) : essence === wanted;
}
