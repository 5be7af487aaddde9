"""A user's subclasses of Result are shown and saved like ours."""

import json
from dataclasses import dataclass, fields
from pathlib import Path

import pytest

import uncres


@dataclass(frozen=True, kw_only=True)
class Count(uncres.Result):
    roads: int

    def summary(self):
        return f"There are <{self.roads}> roads."


def test_a_new_kind_of_result(tmp_path):
    result = Count(settings={"year": 2020}, notes=("Made up.",), roads=3)
    assert "There are &lt;3&gt; roads." in result._repr_html_()
    assert "Made up." in result._repr_html_()
    paths = [tmp_path / f"count.{ending}" for ending in ("json", "csv", "html")]
    uncres.save(result, *paths)
    document, table, page = (path.read_text("utf-8") for path in paths)
    assert json.loads(document)["roads"] == 3
    assert "There are <3> roads." in table
    assert "There are &lt;3&gt; roads." in page
    assert "evaluate_model" not in page
    assert result.pictures() == ()
    with pytest.raises(uncres.InputError, match="a Count has no pictures"):
        result.plot()
    with pytest.raises(uncres.InputError, match="no figures by link or node"):
        uncres.save(result, Path(tmp_path, "count.geojson"))


def test_a_subclass_of_one_of_ours_keeps_its_page_and_pictures():
    class Mine(uncres.Evaluation):
        pass

    ours = uncres.evaluate(uncres.read_network("road7"))
    mine = Mine(**{each.name: getattr(ours, each.name) for each in fields(ours) if each.init})
    assert (mine._repr_html_(), mine.pictures()) == (ours._repr_html_(), ours.pictures())
