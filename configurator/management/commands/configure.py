import json
import sys
from typing import Any

from django.conf import settings
from pydantic import ValidationError

from catalog.management.base import ModelCommand
from catalog.product.configurable import Configurable
from catalog.syntax.problems import Unreadable
from configurator.api import answers, schemas
from engine.limits import OutOfTime, time_limit


class Command(ModelCommand):
    help = "Compile a model file, then answer each JSON line on standard input with one JSON line."

    def handle(self, *args: Any, **options: Any) -> None:
        product = self.compiled(options["model"])
        for line in sys.stdin.buffer:
            if line.strip():
                self.stdout.write(json.dumps(_answer(product, line)))
                self.stdout.flush()


def _answer(product: Configurable, line: bytes) -> dict[str, Any]:
    try:
        question = json.loads(line)
    except (ValueError, RecursionError) as error:
        return {"error": f"the line is not JSON: {error}"}
    try:
        with time_limit(settings.QUESTION_SECONDS):
            if isinstance(question, dict) and "want" in question:
                return answers.repairs(product, schemas.RepairQuestion.model_validate(question))
            return answers.configure(product, schemas.Question.model_validate(question))
    except ValidationError as error:
        return {"error": answers.describe_errors(error.errors())}
    except (Unreadable, OutOfTime) as error:
        return {"error": str(error)}
