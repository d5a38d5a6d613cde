"""A page of a project in the browser, worked by keys."""

from playwright.sync_api import expect


class Desk:
    def __init__(self, page, slug="chronicle"):
        self.slug, self.page, self.dialog = slug, page, page.get_by_role("dialog")

    def open(self, address):
        self.page.goto(f"/p/{self.slug}/{address}")
        return self

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        return self

    def shows(self, selector, text):
        expect(self.page.locator(selector).first).to_contain_text(text)
        return self

    def choose_entry(self, gloss):
        self.dialog.get_by_role("combobox").fill(gloss)
        expect(self.dialog.get_by_role("option").first).to_contain_text(gloss)
        return self.press("Enter")

    def cut(self):
        self.page.context.set_offline(True)
        return self

    def restore(self):
        self.shows("#save-state", "not yet saved").page.context.set_offline(False)
        return self.saved()

    def saved(self):
        return self.shows("#save-state", "saved ✓")
