"""How inputs, VPKs and games become content roots and material names."""

import csv
import json
import os
import struct
import subprocess
import zlib
from itertools import groupby

from harness import BUILD, DATA, Case, main, needs_data

EMBEDDED = 0x7FFF
VMT = b"UnlitGeneric { }"


def make_vpk(files, version=2, part=EMBEDDED, preload=0):
    """Gives the directory file, and the data that belongs in its part."""
    tree, data = b"", b""
    for path, content in files.items():
        folder, _, name = path.rpartition("/")
        stem, _, extension = name.rpartition(".")
        head, rest = content[:preload], content[preload:]
        tree += f"{extension}\0{folder or ' '}\0{stem}\0".encode()
        crc = zlib.crc32(content)
        tree += struct.pack("<IHHIIH", crc, len(head), part, len(data), len(rest), 0xFFFF)
        tree += head + b"\0\0"
        data += rest
    embedded = data if part == EMBEDDED else b""
    header = struct.pack("<III", 0x55AA1234, version, len(tree) + 1)
    if version == 2:
        header += struct.pack("<IIII", len(embedded), 0, 0, 0)
    return header + tree + b"\0" + embedded, data


class ContentCase(Case):
    def open(self, *args, cwd="", ids=()):
        command = [BUILD / "tests" / "list_content", *args]
        done = subprocess.run(command, cwd=self.dir / cwd, stdout=subprocess.PIPE, check=True)
        result = json.loads(done.stdout)
        self.assertEqual([row[0] for row in result["diagnostics"]], list(ids), result["diagnostics"])
        return result

    def materials(self, *args, **options):
        return self.open(*args, **options)["materials"]

    def found(self, name, *args, **options):
        return self.open(*args, "--read", name, **options)["read"].get(name, {}).get("path")

    def touch(self, *names):
        for name in names:
            self.write(name, VMT)


class Inputs(ContentCase):
    def test_names_are_relative_to_materials_from_anywhere(self):
        self.touch("mod/Materials/Brick/Wall 1.VMT", "mod/Materials/t.vtf")
        for cwd, given, texture in [
            ("", "mod", "mod/Materials/t.vtf"),
            ("", "mod/Materials/", "mod/Materials/t.vtf"),
            ("", "mod/Materials/Brick/Wall 1.VMT", "mod/Materials/t.vtf"),
            ("mod", "Materials/Brick", "Materials/t.vtf"),
            ("mod/Materials", "Brick", "../Materials/t.vtf"),
            ("mod/Materials/Brick", "Wall 1.VMT", "../../Materials/t.vtf"),
            ("mod/Materials/Brick", "../Brick/.", "../../Materials/t.vtf"),
        ]:
            with self.subTest(cwd=cwd, given=given):
                self.assertEqual(list(self.materials(given, cwd=cwd)), ["brick/wall 1"])
                self.assertEqual(self.found("materials/t.vtf", given, cwd=cwd), texture)

    def test_a_bare_name_is_told_what_it_needs(self):
        self.touch("materials/wall.vmt")
        self.assertIn("-I or --game", self.vmtc("check", "wall", status=1).stderr)

    def test_names_beyond_ascii(self):
        self.touch("materials/Стена.vmt", os.fsdecode(b"materials/CAF\xc9.vmt"))
        self.assertEqual(list(self.materials("materials")), ["café", "стена"])

    def test_which_materials_folder_counts(self):
        self.touch("materials/mod/materials/a.vmt", "game/materials/models/x/materials/b.vmt")
        for given in "materials/mod", "materials/mod/materials/a.vmt":
            self.assertEqual(list(self.materials(given)), ["a"])
        for given in "game", "game/materials/models/x", "game/materials/models/x/materials/b.vmt":
            self.assertEqual(list(self.materials(given)), ["models/x/materials/b"])

    def test_a_loose_material_uses_its_own_folder(self):
        self.touch("art/x/a.vmt", "art/x/t.png", "art/t.png", "art/y/u.png", "art/x/materials/v.png")
        self.assertEqual(list(self.materials("art/x/a.vmt")), ["a"])
        self.assertEqual(list(self.materials("art/x/a.vmt", "art")), ["x/a"])
        for given in "art", "art/x/a.vmt":
            self.assertEqual(self.found("materials/t.png", given), "art/x/t.png")
            self.assertEqual(self.found("materials/v.png", given), "art/x/materials/v.png")
        self.assertEqual(self.found("materials/y/u.png", "art"), "art/y/u.png")

    def test_a_name_is_never_relative_to_a_vmt_in_materials(self):
        self.touch("materials/a/a.vmt", "materials/a/t.vtf", "stray.vmt")
        self.assertIsNone(self.found("materials/t.vtf", "."))

    def test_search_order(self):
        self.touch("all/home/materials/a.vmt")
        self.write("game/gameinfo.txt", "GameInfo { FileSystem { SearchPaths { game game } } }")
        roots = ["all/home/materials", "first/materials", "flat", "game/materials"]
        roots.append("all/another/materials")
        self.touch(*(f"{root}/t.vtf" for root in roots))
        arguments = "all", "--game", "game", "-I", "first", "-I", "flat"
        for root in roots:
            self.assertEqual(self.found("materials/t.vtf", *arguments), f"{root}/t.vtf")
            (self.dir / root / "t.vtf").unlink()

    def test_one_file_given_twice_counts_once(self):
        self.touch("mod/materials/a.vmt")
        (self.dir / "link").symlink_to("mod")
        inputs = ["mod", "./mod/materials", "link/materials/a.vmt", self.dir / "mod"]
        self.assertEqual(list(self.materials(*inputs)), ["a"])
        self.assertEqual(self.materials(*inputs), self.materials(*reversed(inputs)))

    def test_two_files_with_one_name(self):
        for path in "x/materials/a.vmt", "x/materials/A.vmt", "y/materials/a.vmt":
            self.write(path, path)
        for inputs in ("x", "y"), ("y", "x"):
            winner = self.materials(*inputs, ids=["duplicate-material"] * 2)
            self.assertEqual(winner, {"a": "x/materials/a.vmt"})

    def test_a_name_twice_is_no_error_if_the_files_are_identical_or_in_order(self):
        for root, text in ("x", "same"), ("y", "same"), ("z", "other"):
            self.write(f"{root}/materials/a.vmt", text)
        for arguments, root, expected in [
            (["y", "x"], "x", "shadowed-material"),
            (["x", "z", "-I", "z", "-I", "x"], "z", "shadowed-material"),
            (["x", "z", "-I", "x"], "z", "duplicate-material"),
        ]:
            winner = self.materials(*arguments, ids=[expected])
            self.assertEqual(winner, {"a": f"{root}/materials/a.vmt"})

    def test_bad_inputs_do_not_stop_the_rest(self):
        self.touch("materials/a.vmt", "empty/t.vtf", "odd/c:x.vmt")
        for bad, expected in [
            ("nothing", "cannot-read"),
            ("", "cannot-read"),
            ("a.vmt", "cannot-read"),
            ("empty/t.vtf/x", "cannot-read"),
            ("empty", "no-materials"),
            ("empty/t.vtf", "no-materials"),
            ("odd", "no-materials"),
        ]:
            self.assertEqual(list(self.materials(bad, "materials", ids=[expected])), ["a"])
        self.materials("materials", "-I", "nothing", ids=["cannot-read"])

    def test_a_material_can_be_given_by_name(self):
        self.touch("mod/materials/x/a.vmt")
        for name in "X/a", "x/a.vmt", "materials/x/a.vmt":
            self.assertEqual(self.materials(name, "-I", "mod"), {"x/a": "mod/materials/x/a.vmt"})

    def test_hidden_files_and_packs_are_passed_over(self):
        self.touch("materials/a.vmt", "materials/._a.vmt", ".git/b.vmt")
        self.touch("out/materials/a.vmt", "out/.vmtc/state")
        self.assertEqual(self.materials("."), {"a": "./materials/a.vmt"})
        self.assertEqual(list(self.materials("out")), ["a"])

    def test_building_into_a_folder_of_materials_does_not_hide_them(self):
        self.touch("mod/materials/a.vmt", "mod/materials/.vmtc/state")
        self.assertEqual(list(self.materials("mod")), ["a"])
        self.touch("mod/.vmtc/state")
        self.assertIn("named: ./mod/materials", self.vmtc("check", ".", status=1).stderr)

    def test_links_are_followed_but_not_round(self):
        self.touch("materials/x/a.vmt", "elsewhere/b.vmt")
        links = {"materials/x/up": "..", "materials/self": "self", "materials/y": "../elsewhere"}
        for name, target in {**links, "elsewhere/back": "../materials"}.items():
            (self.dir / name).symlink_to(target)
        self.assertEqual(list(self.materials("materials")), ["x/a", "y/b"])
        self.assertEqual(list(self.materials("materials/x")), ["x/a"])

    def test_links_cannot_multiply(self):
        self.touch("20/a.vmt")
        for level in range(20):
            (self.dir / str(level)).mkdir()
            for name in "xy":
                (self.dir / str(level) / name).symlink_to(f"../{level + 1}")
        # 2 ** 7 is the first count of paths that is over the limit.
        self.assertEqual(len(self.materials("0", ids=["over-limit"] * (20 - 6))), 100)

    def test_a_pipe_is_not_waited_for(self):
        self.touch("materials/a.vmt")
        os.mkfifo(self.dir / "materials/t.vtf")
        self.assertIsNone(self.found("materials/t.vtf", "materials", ids=["cannot-read"]))


class Archives(ContentCase):
    FILES = {"Materials/X/a.vmt": VMT, "materials/t.vtf": b"0123456789"}
    READ = "--read", "materials/t.vtf"

    def test_every_layout_reads_alike(self):
        for version, part, preload in (1, EMBEDDED, 0), (2, EMBEDDED, 4), (2, 12, 4), (1, 5, 99):
            directory, data = make_vpk(self.FILES, version, part, preload)
            self.write("p_dir.vpk", directory)
            self.write("p_012.vpk", data)
            result = self.open("p.vpk", "./p_dir.vpk", *self.READ)
            self.assertEqual(list(result["materials"]), ["x/a"])
            self.assertEqual(result["read"][self.READ[1]]["crc"], zlib.crc32(b"0123456789"))

    def test_an_archive_of_the_materials_folder_itself(self):
        self.write("p.vpk", make_vpk({"x/a.vmt": VMT, "b.vmt": VMT})[0])
        self.assertEqual(self.materials("p.vpk"), {"b": "p.vpk/b.vmt", "x/a": "p.vpk/x/a.vmt"})

    def test_parts_are_named(self):
        directory, data = make_vpk(self.FILES, part=3)
        self.write("p_dir.vpk", directory)
        missing = self.open("-I", "p_dir.vpk", *self.READ, ids=["vpk-part"])
        self.assertIn("p_003.vpk", missing["diagnostics"][0][2])
        self.write("p_003.vpk", data[:-1])
        self.open("p_dir.vpk", *self.READ, ids=["bad-vpk"])
        self.assertIn("p_dir.vpk", self.open("p_003.vpk", ids=["vpk-part"])["diagnostics"][0][2])

    def test_a_changed_byte_is_caught(self):
        self.write("p.vpk", make_vpk(self.FILES)[0][:-1] + b"!")
        self.assertEqual(self.open("p.vpk", *self.READ, ids=["bad-crc"])["read"], {})

    def test_damaged_directories(self):
        whole, data = make_vpk(self.FILES)
        cut = [whole[:size] for size in range(0, len(whole) - len(data), 7)]
        short_tree = [whole[:8] + struct.pack("<I", size) + whole[12:] for size in (0, 5, 25, 40)]
        others = [make_vpk(self.FILES, version=54)[0], whole.replace(b"\xff\xff", b"\0\0")]
        damaged = cut + short_tree + others + [whole[:8] + b"\xff" * 4 + whole[12:]]
        paths = [self.write(f"{i}.vpk", content) for i, content in enumerate(damaged)]
        self.assertEqual(self.materials(*paths, ids=["bad-vpk"] * len(paths)), {})

    def test_limits(self):
        self.write("long.vpk", make_vpk({"x" * 600 + ".vmt": VMT})[0])
        self.open("long.vpk", ids=["over-limit"])
        self.write("deep.vpk", make_vpk({f"{i}/{'a/' * 250}a.vmt": b"" for i in range(401)})[0])
        self.open("deep.vpk", ids=["over-limit"])
        self.write("large.vpk", struct.pack("<III", 0x55AA1234, 1, 1 << 30))
        os.truncate(self.dir / "large.vpk", 1 << 31)
        self.open("large.vpk", ids=["over-limit"])

    def test_entries_cannot_lead_outside(self):
        names = "materials/../../x.vmt", "c:/x.vmt", "materials/..\\..\\x.vmt", "/materials/a.vmt"
        self.write("p.vpk", make_vpk(dict.fromkeys(names, VMT))[0])
        self.assertEqual(list(self.materials("p.vpk", ids=["unsafe-name"])), ["a"])

    def test_no_materials_or_two_of_one_name(self):
        self.write("none.vpk", make_vpk({"sound/a.wav": b""})[0])
        self.open("none.vpk", ids=["no-materials"])
        self.write("two.vpk", make_vpk({"materials/a.vmt": VMT, "materials/A.vmt": b""})[0])
        self.open("two.vpk", ids=["duplicate-material"])

    @needs_data
    def test_real_archives(self):
        folder = DATA / "formats" / "vpk"
        with open(folder / "contents.tsv", newline="") as table:
            rows = sorted(csv.DictReader(table, delimiter="\t"), key=lambda row: row["archive"])
        self.assertTrue(rows)
        for archive, group in groupby(rows, lambda row: row["archive"]):
            with self.subTest(archive):
                self.check_archive(folder / archive, list(group))

    def check_archive(self, path, rows):
        def fields(row):
            numbers = row["size"], int(row["crc32"], 16), row["preload_bytes"], row["archive_index"]
            return [int(number) for number in numbers]

        self.assertEqual(
            self.open("--entries", path)["entries"], {row["path"]: fields(row) for row in rows}
        )
        # An archive with no materials/ stands in for that folder.
        prefix = "" if any(row["path"].startswith("materials/") for row in rows) else "materials/"
        present = {prefix + r["path"]: fields(r)[:2] for r in rows if r["data_present"] == "yes"}
        reads = [word for row in rows for word in ("--read", prefix + row["path"])]
        read = self.open("-I", path, *reads, ids=["vpk-part"] * (len(rows) - len(present)))["read"]
        self.assertEqual({name: [f["size"], f["crc"]] for name, f in read.items()}, present)


class Games(ContentCase):
    def gameinfo(self, paths):
        self.write("tf/GameInfo.txt", f'"GameInfo" {{ FileSystem {{ SearchPaths {{\n{paths}\n}} }} }}')

    def check_order(self, places, *args, **options):
        """Puts a file in each place; each must be found only when those before it have none."""

        def fill(place, name):
            if place.endswith(".vpk"):
                self.write(place, make_vpk({f"materials/{name}": b""})[0])
            else:
                self.write(f"{place}/materials/{name}", b"")

        for place in places:
            fill(place, "t.vtf")
        for place in places:
            path = self.found("materials/t.vtf", *args, **options)
            self.assertEqual(
                os.path.normpath(os.path.join(options.get("cwd", ""), path)),
                f"{place}/materials/t.vtf",
            )
            if not place.endswith(".vpk"):
                (self.dir / place / "materials/t.vtf").unlink()
            fill(place, "other.vtf")
        self.assertIsNone(self.found("materials/t.vtf", *args, **options))

    def test_search_paths_in_order(self):
        self.gameinfo(
            """game+mod+custom_mod  tf/custom/*
               game_lv              tf/low
               platform             platform
               Mod+GAME             tf\\Textures.vpk
               game                 |all_source_engine_paths|HL2/h?2_*.vpk
               game                 |gameinfo_path|.
               game                 |gameinfo_path|../hl2   [$WIN32]
               game+download        tf/download"""
        )
        for ignored in "tf/low", "platform", "tf/custom/.hidden":
            self.touch(f"{ignored}/materials/t.vtf")
        self.touch("tf/custom/c_000.vpk", "tf/custom/readme.txt")
        places = ["tf/custom/a.vpk", "tf/custom/B", "tf/custom/c_dir.vpk", "tf/textures_dir.vpk"]
        places += ["hl2/hl2_misc_dir.vpk", "tf", "hl2"]
        self.check_order(places, "--game", "tf/")
        self.check_order(places, "--game", ".", cwd="tf")
        self.check_order(places, "--game", "tf/GameInfo.txt")

    def test_steam_apps_are_found_in_the_same_library(self):
        self.write("apps/appmanifest_440.acf", '"AppState" { "installdir" "Team Fortress 2" }')
        app = "apps/common/Team Fortress 2"
        for mod in "apps/sourcemods/mod", "apps/common/Other/mod", "apps/common/Other/game/mod":
            self.write(
                f"{mod}/gameinfo.txt",
                "GameInfo { FileSystem { SearchPaths {\n"
                "game |gameinfo_path|.\ngame |appid_440|tf/misc.vpk\ngame |AppID_440|hl2\n} } }",
            )
            self.check_order([mod, f"{app}/tf/misc_dir.vpk", f"{app}/hl2"], "--game", mod)

    def test_later_games_mount_more_than_they_list(self):
        self.gameinfo("game |gameinfo_path|.")
        places = ["update/pak01_dir.vpk", "tf_dlc2", "tf_dlc1", "tf/pak01_dir.vpk", "tf"]
        self.check_order(places, "--game", "tf")

    def test_faults(self):
        self.open("--game", "tf", ids=["bad-gameinfo"])
        self.write("tf/GameInfo.txt", "GameInfo { FileSystem {")
        self.open("--game", "tf", ids=["missing-brace", "bad-gameinfo"])
        self.gameinfo("game |appid_440|tf\ngame tf")
        self.open("--game", "tf", ids=["search-path"])
        for swapped in "game my mod\ngame your mod\ngame tf", 'game tf\ngame "a\ngame b"':
            self.gameinfo(swapped)
            self.open("--game", "tf", ids=["search-path"])
        self.gameinfo("game nowhere")
        self.open("--game", "tf", ids=["search-path"])
        self.gameinfo("game tf\n" * 1001)
        self.open("--game", "tf", ids=["over-limit"])


if __name__ == "__main__":
    main()
