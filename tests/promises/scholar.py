"""A client of the API that asks for all that people have stored in the sample project."""

import requests

ADMIN, BLIND = "scholar", "pupil"
PASSWORD = "only for this fixture"
PROJECT = "projects/sample"
# Guesses and measures come from models, which a later release trains again.
FROM_MODELS = {"suggestions", "model_version", "learning"}


class Scholar:
    def __init__(self, installation, token):
        self.url, self.session = installation.url, requests.Session()
        self.session.headers["Authorization"] = f"Token {token}"

    def ask(self, method, path, **options):
        url = path if path.startswith("http") else f"{self.url}/api/v1/{path}"
        response = self.session.request(method, url, timeout=120, **options)
        assert response.ok, f"{method} {path}: {response.status_code} {response.text}"
        return response.json() if response.content else None

    def act(self, kind, /, **fields):
        return self.ask("POST", f"{PROJECT}/actions/", json={"kind": kind, **fields})

    def rows(self, path):
        rows = []
        while path:
            page = self.ask("GET", path)
            rows += page["results"]
            path = page["next"]
        return _without(rows, FROM_MODELS)

    def words(self):
        """The words of each text, by its title."""
        texts = self.rows(f"{PROJECT}/documents/")
        return {text["title"]: self.rows(f"documents/{text['id']}/tokens/?limit=2000") for text in texts}

    def entries(self, headwords):
        listed = self.rows(f"{PROJECT}/entries/?limit=200")
        return [self.ask("GET", f"{PROJECT}/entries/{each['id']}/") for each in listed if each["headword"] in headwords]

    def everything(self, headwords):
        lists = {name: self.rows(f"{PROJECT}/{name}/") for name in ("history", "members", "assignments")}
        settings = self.ask("GET", f"{PROJECT}/settings/")
        return {"words": self.words(), "entries": self.entries(headwords), "settings": settings, **lists}


def _without(value, names):
    if isinstance(value, dict):
        return {name: _without(inner, names) for name, inner in value.items() if name not in names}
    return [_without(inner, names) for inner in value] if isinstance(value, list) else value
