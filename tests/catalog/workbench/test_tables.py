"""Tables as a whole."""

from catalog.drafts.rows import load_draft
from catalog.models import Job
from tests.helpers import file, read_example, work


def test_replacing_a_table_from_its_own_download_or_a_stale_page(bicycle, modeler):
    table = bicycle.tables.get(name="NOT Mounts")
    url = table.get_absolute_url()

    def replace(name, data, content=table.content_id):
        modeler.post(url + "replace/", {"file": file(name, data), "content": content})
        work()
        return bicycle.jobs.filter(kind=Job.Kind.TABLE).first()

    assert "x!A2: Material has no value “Wood”" in replace("x.csv", b"Material,Rack\nWood,Rear\n").problems[0]
    for kind in ("csv", "xlsx"):
        assert (
            replace(f"t.{kind}", modeler.get(url + f"download/?format={kind}&layout=written").content).state == "done"
        )
        assert load_draft(bicycle) == read_example("bicycle")
    assert "Someone changed this table" in replace("x.csv", b"Material\nSteel\n", "stale").problems[0]
