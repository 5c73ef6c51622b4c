import { expect, type Page } from "@playwright/test";
import { fragmentOf } from "../../play/link.ts";

/** The playground, as its user handles it. */
export class Play {
  readonly editor;
  readonly status;
  readonly results;
  readonly notice;
  readonly menu;
  readonly figure;

  constructor(private readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.status = page.locator("#status");
    this.results = page.locator("#results > li");
    this.notice = page.getByRole("alert");
    this.menu = page.getByRole("combobox");
    this.figure = page.locator("#figure");
  }

  async open(fragment = ""): Promise<void> {
    await this.page.goto(`play/${fragment}`);
    await expect(this.button("Run")).toBeEnabled();
  }

  async openLinkTo(text: string): Promise<void> {
    await this.open(await fragmentOf(text));
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Pastes `text` over the program. */
  async write(text: string): Promise<void> {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async run(text: string): Promise<void> {
    await this.write(text);
    await this.button("Run").click();
  }

  async drop(name: string, text: string): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.text], file.name));
        return transfer;
      },
      { name, text },
    );
    await this.editor.dispatchEvent("drop", { dataTransfer });
  }
}
