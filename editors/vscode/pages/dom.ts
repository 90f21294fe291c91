/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const host = acquireVsCodeApi<{ isHex: boolean; showsScreen: boolean }>();

/** Starts the flow of messages from the extension. */
export function listen<Message>(received: (message: Message) => void): void {
  addEventListener("message", (event: MessageEvent<Message>) => received(event.data));
  host.postMessage("loaded");
}
