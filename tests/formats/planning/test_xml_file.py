import pytest

from deap_vega.formats.planning.xml_file import XmlFile
from deap_vega.model import InputError

TEXT = (
    '<?xml version="1.0" encoding="{}"?>\r\n<!-- é -->\r\n<a k = \'>\' j="1">\r\n'
    "\t<b/>\r\n\t<c><![CDATA[é<]]></c>\r\n\t<d>&#233;</d >\r\n</a>\r\n"
)


@pytest.mark.parametrize(
    ("declared", "codec", "mark"),
    [
        ("UTF-8", "utf-8", ""),
        ("UTF-8", "utf-8", "\ufeff"),
        ("UTF-16", "utf-16-le", "\ufeff"),
        ("UTF-16", "utf-16-be", "\ufeff"),
        ("UTF-16", "utf-8", ""),
        ("windows-1252", "cp1252", ""),
        ("GB2312", "gb2312", ""),
    ],
)
def test_edits_leave_every_other_byte(declared, codec, mark):
    text = mark + TEXT.format(declared)
    file = XmlFile(text.encode(codec))
    b, c, d = file.root.children
    assert (c.text, d.text, file.root.attributes["k"], file.line(d)) == ("é<", "é", ">", 6)
    assert file.edited() == text.encode(codec)
    file.set_text(b, "&")
    file.set_attribute(file.root, "j", None)
    file.set_attribute(d, "n", '"')
    file.remove(c)
    file.insert_after(d, "<e/>")
    wanted = text.replace("<b/>", "<b>&#38;</b>").replace(' j="1"', "")
    wanted = wanted.replace("\r\n\t<c><![CDATA[é<]]></c>", "").replace("<d>", '<d n="&#34;">')
    assert file.edited() == wanted.replace("</d >", "</d >\r\n\t<e/>").encode(codec)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>', "document type"),
        (b"<a>" * 100 + b"</a>" * 100, "nested 64 deep"),
        (b"<a>\n<b>1</", "cut short at line 2"),
        (b"<a>\n\n</b>", "line 3: the XML is damaged"),
        (b"<a>\xe9</a>", "not utf-8 text"),
        (b'<?xml version="1.0" encoding="rot13"?><a/>', "not a known text encoding"),
        (b"id,name", "not an XML file"),
    ],
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        XmlFile(data)
