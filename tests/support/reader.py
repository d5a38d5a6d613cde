from playwright.sync_api import expect


class Reader:
    """The reader page, in the terms that a scholar would use."""

    def __init__(self, page, address=None):
        self.page = page
        self.current = page.locator(".word[aria-selected=true] .form bdi")
        self.candidates = page.locator(".candidate")
        self.dialog = page.get_by_role("dialog")
        if address:
            page.goto(address)
        expect(self.current).to_be_visible()

    def word(self, form, index=0):
        return self.page.locator(".word", has=self.page.locator(".form").get_by_text(form, exact=True)).nth(index)

    def go(self, form, index=0):
        self.word(form, index).click()
        return self

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        return self

    def search(self, query, key="/"):
        """Search the dictionary and take the first match."""
        self.press(key)
        self.dialog.get_by_role("combobox").clear()
        expect(self.dialog.get_by_role("option")).to_have_count(0)
        self.dialog.get_by_role("combobox").fill(query)
        expect(self.dialog.get_by_role("option").last).to_contain_text("New entry: ")  # In the project's script.
        self.press("Enter")
        expect(self.dialog).to_be_hidden()
        return self

    def is_at(self, form):
        expect(self.current).to_have_text(form)
        return self

    def shows(self, form, lemma, index=0):
        expect(self.word(form, index).locator(".lemma")).to_have_text(lemma.split(" + "))
        return self

    def parses(self, form, *grammar, index=0):
        expect(self.word(form, index).locator(".grammar")).to_have_text(list(grammar))
        return self

    def type(self, text):
        """Type into the dialog that a key has opened, and press Enter."""
        expect(self.dialog).to_be_visible()
        self.page.keyboard.type(text)
        return self.press("Enter")

    def saved(self):
        expect(self.page.locator("#save-state")).to_have_text("saved ✓")
        return self
