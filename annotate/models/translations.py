from django.db import models

from annotate.models.texts import Sentence


class Translation(models.Model):
    """What stands under a sentence, in one language."""

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="translations")
    language = models.CharField(max_length=35, blank=True, help_text="A BCP 47 code, if the file gave one.")
    text = models.TextField()

    def __str__(self) -> str:
        return self.text
