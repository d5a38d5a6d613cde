import re

from annotate.api.authentication import issue_token
from annotate.api.kind import KINDS
from tests.support import ROOT

PAGE = ROOT / "docs" / "programmer" / "api.md"


def test_the_notebook_example_runs(live_server, latin, monkeypatch, capsys):
    monkeypatch.setenv("HEADWORD_SERVER", live_server.url)
    monkeypatch.setenv("HEADWORD_PROJECT", "latin")
    monkeypatch.setenv("HEADWORD_TOKEN", issue_token(latin.member("anna"), "notebook")[1])
    monkeypatch.setenv("no_proxy", "localhost")
    exec(re.search(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)[1], {})
    assert capsys.readouterr().out.splitlines() == ["Linked 5 words", "{'anna'}", "Undid: Linked 5 words"]
    assert latin.document.linked_count == 0


def test_the_page_lists_every_kind_under_its_role():
    rows = re.findall(r"^\| (annotator|curator|manager) \| (.*) \|$", PAGE.read_text(encoding="utf-8"), re.MULTILINE)
    listed = {kind: role for role, kinds in rows for kind in re.findall(r"`(\w+)`", kinds)}
    assert listed == {name: kind.need.name.lower() for name, kind in KINDS.items()}
