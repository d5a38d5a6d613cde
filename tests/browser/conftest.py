import pytest

from tests.support.reader import Reader


@pytest.fixture
def read(new_page):
    def read(workshop, name="annotator", role=None, document=None, query=""):
        page = new_page(workshop.member(name, role or name))
        return Reader(page, (document or workshop.document).get_absolute_url() + query)

    return read
