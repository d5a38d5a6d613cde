from annotate.models.assignments import Assignee, Assignment, BlindDecision, BlindDraft, Stage
from annotate.models.learning import InheritedWork, ModelVersion
from annotate.models.log import Action, Change
from annotate.models.projects import ApiToken, Membership, Project, Role
from annotate.models.texts import Bookmark, Document, Form, Link, Note, Origin, Sentence, State, Token
from annotate.models.translations import Translation

__all__ = [
    "Action",
    "ApiToken",
    "Assignee",
    "Assignment",
    "BlindDecision",
    "BlindDraft",
    "Bookmark",
    "Change",
    "Document",
    "Form",
    "InheritedWork",
    "Link",
    "Membership",
    "ModelVersion",
    "Note",
    "Origin",
    "Project",
    "Role",
    "Sentence",
    "Stage",
    "State",
    "Token",
    "Translation",
]
