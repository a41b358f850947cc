/** Something that happens again and again, and those who want to hear of it. */
export class Signal<Detail = void> {
  private readonly listeners: ((detail: Detail) => void)[] = [];

  listen(listener: (detail: Detail) => void): void {
    this.listeners.push(listener);
  }
  emit(detail: Detail): void {
    for (const listener of this.listeners) listener(detail);
  }
}
