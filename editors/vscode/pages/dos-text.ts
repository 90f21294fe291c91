/** The characters 128 to 255 of code page 437. */
const UPPER_HALF =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ" +
  "áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
  "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0";
const CLEAR = "\x1B[2J";
const HOME = "\x1B[H";

/** Turns bytes meant for a DOS terminal into text for a modern one. They may come in any pieces. */
export class DosDecoder {
  private tail = "";

  decode(bytes: number[]): string {
    let text = "";
    for (const byte of bytes) {
      const character = byte < 128 ? String.fromCharCode(byte) : UPPER_HALF.charAt(byte - 128);
      this.tail = (this.tail + character).slice(-CLEAR.length);
      // ANSI.SYS moves the cursor home when it clears the screen, and bulletin boards rely on that.
      text += this.tail === CLEAR ? character + HOME : character;
    }
    return text;
  }
}
