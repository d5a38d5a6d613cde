import pytest
from django.contrib.auth.models import User

from db.prepared import Prepared, any_of

NAMES = ["ܡܠܟܐ", "NULL", "", " a ", "a,b", "{a}", 'a"b', "a\\", "\\", "'", "%s", "<names>", "a\nb"]


@pytest.mark.django_db
def test_each_text_of_a_list_stays_one_text():
    User.objects.bulk_create(User(username=name) for name in [*NAMES, "a", "b"])
    named = Prepared(User.objects.filter(any_of("username", "names")).values_list("username"))
    assert [named(names=[name]) for name in NAMES] == [[(name,)] for name in NAMES]
    assert sorted(named(names=NAMES)) == sorted((name,) for name in NAMES)
    assert named(names=[]) == []
