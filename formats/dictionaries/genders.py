"""An entry's own gender, from the many ways in which dictionaries print it."""

import re

_NAMES = {
    "Masc": "m masc masculine masculin masculino maskulin ὁ οἱ o( oi(",
    "Fem": "f fem feminine féminin feminino femenino feminin ἡ αἱ h( ai(",
    "Neut": "n nt neut neuter neutre neutro neutrum τό τά τὸ to/ ta/",
    "Com": "c comm common",
}
_BY_NAME = {name: gender for gender, names in _NAMES.items() for name in names.split()}


def tags(*printed: str) -> str:
    """As Universal Dependencies writes it, from the first that names a gender: "m. and f." is Gender=Fem,Masc."""
    for text in printed:
        if found := {_BY_NAME[word] for word in re.split(r"[\s.,;:\[\]-]+", text.lower()) if word in _BY_NAME}:
            return f"Gender={','.join(sorted(found))}"
    return ""
