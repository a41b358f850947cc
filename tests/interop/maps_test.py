"""Maps as GDAL's and osmium's own tools write them give the same model, or a message that names the fault."""

import json
import os
import shutil
import socket
import sqlite3
import subprocess
import unittest
import zipfile

from common import ROOT, SGEN, ScratchTest, need

need(shutil.which("ogr2ogr"), "gdal-bin")
need(shutil.which("osmium"), "osmium-tool")

READ = 'attr file = ""; attr crs = ""; attr layer = ""; A = footprints(file, [], crs, layer);' \
       'A --> print(data("name", "?")) extrude(data("height", 1)) prism();'
X, Y = 500_000, 5_540_000  # In zone 33 of UTM, where the scale is 0.9996.


def collection(geometry, **properties):
    return json.dumps({"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32633"}},
                       "features": [{"type": "Feature", "properties": properties, "geometry": geometry}]})


def square(x, y, side):
    return [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]


class MapsTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.rule(READ)
        court = {"type": "Polygon", "coordinates": [square(X, Y, 30), square(X + 10, Y + 10, 10)]}
        self.rule(collection(court, name="Příčná", height=2.5), "a.geojson")

    def attempt(self, file, *more):
        return subprocess.run([SGEN, "f.rule", f"-Dfile={file}", "--stats", "-", *more], cwd=self.folder,
                              capture_output=True, text=True, check=False, timeout=60)

    def volume(self, file, *more):
        result = self.attempt(file, *more)
        self.assertEqual(result.returncode, 0, result.stderr)
        return json.loads(result.stdout)["volume"]

    def check_refused(self, file, message, *more):
        result = self.attempt(file, *more)
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertIn(message, result.stderr)

    def shapefile(self, *options):
        self.run_tool("ogr2ogr", "-lco", "ENCODING=CP1250", *options, "a.shp", "a.geojson")

    def test_every_format_and_system(self):
        for number, system in enumerate(("EPSG:32633", "EPSG:4326", "EPSG:3857", "EPSG:5514", "EPSG:2065")):
            for extension in ("shp", "gpkg", "fgb", "shp.zip", "geojsons")[:5 if number < 3 else 2]:
                with self.subTest(system=system, extension=extension):
                    name = f"m{number}.{extension}"
                    options = ["-lco", "ENCODING=UTF-8"] if "shp" in extension else []
                    self.run_tool("ogr2ogr", "-t_srs", system, *options, name, "a.geojson")
                    result = self.attempt(name, "--pedantic")
                    self.assertIn("Příčná", result.stderr)
                    stats = json.loads(result.stdout)
                    self.assertAlmostEqual(stats["volume"], 2000, delta=3)
                    self.assertAlmostEqual(stats["geolocation"]["longitude"], 15.00021, delta=2e-5)

    def test_the_content_decides(self):
        self.run_tool("ogr2ogr", "a.gpkg", "a.geojson")
        (self.folder / "a.gpkg").rename(self.folder / "-{odd} 'name'.geojson")
        self.assertAlmostEqual(self.volume("-{odd} 'name'.geojson"), 2000)

    def test_layers(self):
        self.rule(collection({"type": "Polygon", "coordinates": [square(X + 100, Y, 30)]}), "b.geojson")
        self.rule(collection({"type": "LineString", "coordinates": [[X, Y], [X + 9, Y]]}), "c.geojson")
        for name in "abc":
            self.run_tool("ogr2ogr", "-append", "-nln", f"layer_{name}", "m.gpkg", f"{name}.geojson")
        self.check_refused("m.gpkg", "several layers of polygons: 'layer_a', 'layer_b';")
        self.check_refused("m.gpkg", "has no layer 'roads', only 'layer_a', 'layer_b', 'layer_c'", "-Dlayer=roads")
        self.assertAlmostEqual(self.volume("m.gpkg", "-Dlayer=*"), 2900)
        stats = json.loads(self.attempt("m.gpkg", "-Dlayer=layer_b").stdout)
        self.assertEqual((stats["volume"], stats["center"]), (900, [X + 65, Y + 15]))

    def test_an_archive_with_folders_and_several_shapefiles(self):
        self.shapefile()
        with zipfile.ZipFile(self.folder / "all.zip", "w") as archive:
            for part in self.folder.glob("a.???"):
                for name in ("export/houses", "export/More/SHEDS", "__MACOSX/export/._houses"):
                    archive.write(part, name + (part.suffix.upper() if "SHEDS" in name else part.suffix))
        self.check_refused("all.zip", "several layers of polygons: 'SHEDS', 'houses';")
        self.assertAlmostEqual(self.volume("all.zip", "-Dlayer=SHEDS", "--pedantic"), 2000)

    def test_sidecars(self):
        self.shapefile()
        self.assertNotIn("Příčná".encode(), (self.folder / "a.dbf").read_bytes())
        (self.folder / "a.cpg").rename(self.folder / "a.CPG")
        self.assertIn("Příčná", self.attempt("a.shp", "--depfile", "inputs").stderr)
        for extension in ("shp", "shx", "dbf", "prj", "CPG"):
            self.assertIn(f"a.{extension}", (self.folder / "inputs").read_text())
        self.check_refused("a.dbf", "name the .shp")
        (self.folder / "a.shx").unlink()
        self.assertAlmostEqual(self.volume("a.shp", "--pedantic"), 2000)
        (self.folder / "a.prj").write_text('PROJCS["Nonsense"]')
        self.check_refused("a.shp", "the coordinate system 'PROJCS[\"Nonsense\"]' is unknown")
        (self.folder / "a.prj").unlink()
        self.assertIn("'a.prj' is missing, so the coordinates are taken for metres", self.attempt("a.shp").stderr)
        self.assertAlmostEqual(self.volume("a.shp", "-Dcrs=EPSG:32633", "--pedantic"), 2000)
        (self.folder / "a.dbf").unlink()
        self.assertIn("'a.dbf' is missing, so the features have no data", self.attempt("a.shp").stderr)

    def test_resume_notices_a_sidecar(self):
        self.shapefile()
        (self.folder / "a.dbf").rename(self.folder / "kept")

        def swept():
            self.sgen("sweep", "f.rule", "-Dfile=a.shp", "--seeds", "1", "-o", "out", "--resume")
            return json.loads((self.folder / "out/manifest.json").read_text())["variants"][0]["stats"]["volume"]
        self.assertAlmostEqual(swept(), 800)
        (self.folder / "kept").rename(self.folder / "a.dbf")
        self.assertAlmostEqual(swept(), 2000)
        (self.folder / "a.dbf").write_bytes((self.folder / "a.dbf").read_bytes().replace(b"2.5", b"5.0"))
        self.assertAlmostEqual(swept(), 4000)

    def osm_file(self, name):
        nodes = "".join(f'<node id="{i}" lon="{x}" lat="{y}"/>' for i, (x, y) in enumerate(square(0, 0, 0.001)[:4], 1))
        way = "".join(f'<nd ref="{i}"/>' for i in (1, 2, 3, 4, 1))
        self.rule(f'<osm version="0.6">{nodes}<way id="1">{way}<tag k="building" v="yes"/></way></osm>', "plain.osm")
        self.run_tool("osmium", "cat", "plain.osm", "-o", name)

    def test_openstreetmap(self):
        for name in ("a.osm.pbf", "a.osm.gz", "a.osm.bz2"):
            self.osm_file(name)
            self.assertAlmostEqual(self.volume(name, "--pedantic"), 111.319 * 110.574, delta=1)

    def test_a_zero_byte_in_a_tag(self):
        self.osm_file("a.osm.pbf")
        self.run_tool("osmium", "cat", "a.osm.pbf", "-f", "pbf,pbf_compression=none", "-o", "b.pbf")
        (self.folder / "b.pbf").write_bytes((self.folder / "b.pbf").read_bytes().replace(b"building", b"buil\0ing"))
        self.check_refused("b.pbf", "a tag holds a zero byte")

    def test_truncated_files(self):
        self.shapefile()
        self.osm_file("a.osm.pbf")
        for name in ("b.gpkg", "b.fgb", "b.shp.zip"):
            self.run_tool("ogr2ogr", name, "a.geojson")
        for name in ("a.shp", "a.dbf", "a.shx", "a.osm.pbf", "b.gpkg", "b.fgb", "b.shp.zip"):
            whole = (self.folder / name).read_bytes()
            for size in (len(whole) // 2, len(whole) - 9):
                with self.subTest(name=name, size=size):
                    (self.folder / name).write_bytes(whole[:size])
                    self.check_refused("a.shp" if name[:3] in ("a.d", "a.s") else name, "truncated")
            (self.folder / name).write_bytes(whole)

    def test_terrain_in_another_system(self):
        rows = "\n".join(" ".join(str(300 + column) for column in range(41)) for _ in range(41))
        self.rule(f"ncols 41\nnrows 41\nxllcorner {X - 190}\nyllcorner {Y - 190}\ncellsize 10\n{rows}\n", "h.asc")
        self.run_tool("gdalwarp", "-s_srs", "EPSG:32633", "-t_srs", "EPSG:4326", "-r", "bilinear", "-ot", "Float32",
                      "-dstnodata", "-9999", "-co", "COMPRESS=DEFLATE", "h.asc", "h.tif")
        self.rule('attr file = ""; S = origin(); S --> { tag("g") terrain("h.tif", like = file, margin = 60) |'
                  'for (x in [0, 50]) report(str(x), ray("g", [x, 0, 999], [0, 0, -1]).z) };')
        stats = json.loads(self.attempt("a.geojson", "--pedantic").stdout)
        self.assertTrue(stats["closed"])
        self.assertAlmostEqual(stats["reports"]["0"]["sum"], 320, delta=0.02)
        self.assertAlmostEqual(stats["reports"]["50"]["sum"], 325, delta=0.02)
        (self.folder / "h.tif").write_bytes((self.folder / "h.tif").read_bytes()[:-200])
        self.check_refused("a.geojson", "truncated")

    def test_no_other_file_or_address_is_opened(self):
        # Opening this pipe would wait for ever, and a connection would wait in the listener's queue.
        trap = self.folder / "trap"
        os.mkfifo(trap)
        listener = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(listener.close)
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/a.gpkg"
        for name in (address, f"/vsicurl/{address}"):
            self.check_refused(name, "cannot find")
        for source in (trap, f"/vsicurl/{address}"):
            self.rule(f"<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>"
                      "</OGRVRTDataSource>", "v.gpkg")
            self.check_refused("v.gpkg", "it is XML")
        for system in (address, trap, f"+init={trap}:1", f"+proj=utm +init={trap}:1"):
            self.check_refused("a.geojson", "is unknown", f"-Dcrs={system}")
        for grid in (trap, address):
            self.assertAlmostEqual(self.volume("a.geojson", f"-Dcrs=+proj=utm +zone=33 +nadgrids={grid}"), 2000)

        self.run_tool("ogr2ogr", "a.gpkg", "a.geojson")
        custom = ('PROJCS["x",GEOGCS["x",DATUM["x",SPHEROID["x",6378137,298]],PRIMEM["x",0],UNIT["degree",0.017]],'
                  f'PROJECTION["custom_proj4"],UNIT["metre",1],EXTENSION["PROJ4","+proj=utm +init={trap}:1"]]')
        with sqlite3.connect(self.folder / "a.gpkg") as database:
            database.execute("UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = ?", (custom,))
        self.check_refused("a.gpkg", "refers to another file")
        self.shapefile()
        self.rule(custom, "a.prj")
        self.check_refused("a.shp", "coordinate system")
        listener.setblocking(False)
        self.assertRaises(BlockingIOError, listener.accept)

    def test_a_view_is_read_unless_it_never_ends(self):
        endless = "(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n) > 0"
        for name, table, condition in (("fine", "a", "1"), ("layer", "a", endless), ("list", "gpkg_contents", endless)):
            self.run_tool("ogr2ogr", "-lco", "SPATIAL_INDEX=NO", "-nln", "a", f"{name}.gpkg", "a.geojson")
            with sqlite3.connect(self.folder / f"{name}.gpkg") as database:
                database.execute(f"ALTER TABLE {table} RENAME TO kept")
                database.execute(f"CREATE VIEW {table} AS SELECT * FROM kept WHERE {condition}")
        self.assertAlmostEqual(self.volume("fine.gpkg"), 2000)
        self.check_refused("layer.gpkg", "save that view as a table")
        self.check_refused("list.gpkg", "save that view as a table")

    def test_an_archive_is_not_unpacked_beyond_the_limit(self):
        with zipfile.ZipFile(self.folder / "big.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("a.shp", bytes(270 << 20))
        self.check_refused("big.zip", "more than the limit of 256 MiB")

    def test_without_the_module_the_error_says_what_to_install(self):
        self.shapefile()
        (self.folder / "sgen-modules").mkdir()
        bare = shutil.copy(SGEN, self.folder)
        result = subprocess.run([bare, "f.rule", "-Dfile=a.shp"], cwd=self.folder, capture_output=True, text=True,
                                check=False)
        self.assertRegex(result.stderr, "needs GDAL and PROJ; install .*libgdal")
        self.run_tool(bare, ROOT / "grammars/town.rule")


if __name__ == "__main__":
    unittest.main()
