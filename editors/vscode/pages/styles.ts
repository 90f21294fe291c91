/**
 * Lets xterm.js style itself under a content policy that forbids inline styles. It has no option
 * for this, so the elements that it makes are adapted. Call this while the page's script loads.
 */
export function allowOwnStyles(): void {
  const nonce = document.currentScript?.nonce;
  const create = document.createElement.bind(document);
  document.createElement = (tag: string, options?: ElementCreationOptions) => {
    const made = create(tag, options);
    if (tag === "style") {
      made.nonce = nonce;
    } else if (tag === "span") {
      made.setAttribute = setAttribute;
    }
    return made;
  };
}

/** A 24-bit colour is set as a `style` attribute, which the policy refuses. It allows `cssText`. */
function setAttribute(this: HTMLElement, name: string, value: string): void {
  if (name === "style") {
    this.style.cssText = value;
  } else {
    Element.prototype.setAttribute.call(this, name, value);
  }
}
