"""The templates of the HTML pages. Everything put into one is escaped."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import jinja2


def template(name: str, filters: Mapping[str, Callable[..., Any]] | None = None) -> "jinja2.Template":
    """One of the files in ``templates/``, which may use these filters besides ``count``."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("legacy_port.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"count": "{:,}".format, **(filters or {})}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template(name)
