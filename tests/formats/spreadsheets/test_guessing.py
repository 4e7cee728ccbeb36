"""Tables in the shapes and languages that people keep them in. The workbooks were saved by LibreOffice 7.4."""

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.model.terms_wording import describe_terms
from tests.formats.importing_support import imported, warned
from tests.formats.spreadsheets.sheet_support import AS_KEPT, doubted, offers, outline, read

NODE_LISTS = {
    "tiers-repeated": "Web shop virtual > Storefront, Checkout; Payroll virtual > SAP HR; Storefront ? > web01, web02; "
    "Checkout ? > app01; SAP HR ? > app01; web01 99.5; web02 99.5; app01 99.9",
    "tiers-blank-de": "Webshop virtual for 99 > Anwendung, Firewall; Anwendung 99.9 > Datenbank, Speicher; "
    "Firewall 99.8; Datenbank 99.5; Speicher 99.99",
    "staircase": "Intranet virtual for 99 > Web server, Directory; Web server 99.9 > VM host; Directory 99.9; "
    "VM host 99.95",
    "service-component": "Shop virtual for 99 > Web, DB; Mail virtual for 99.5 > Exchange; Web 99.9; DB 99.5; "
    "Exchange 99.9",
    "one-row-each": "CRM 99.5 > crmdb, srv01; ERP 99.9 > erpdb, srv02, srv03; crmdb ?; srv01 ?; erpdb ?; srv02 ?; "
    "srv03 ?",
    "outline-numbers": "Online banking 99.9 > Gateway, Core; Gateway 99.95; Core 99.9 > Mainframe; Mainframe 99.99; "
    "Branch desk 99.5 > Core",
    "depth-column": "Mail 99.9 > Exchange, Spam filter; Exchange 99.5 > SAN; SAN 99.99; Spam filter 99.9",
    "tree-glyphs": "Portal 99.9 > CDN, API; CDN 99.99; API 99.9 > Postgres; Postgres 99.95",
    "dashes-fr": "Boutique virtual for 99 > Pare-feu, Application; Pare-feu 99.9; Application 99.8 > Base de données; "
    "Base de données 99.5",
    "matrix-reversed": "Firewall 99.9; Database 99.5; Exchange 99.9; Web shop virtual > Firewall, Database; "
    "Payroll virtual > Firewall, Database; Mail virtual > Firewall, Exchange",
    "matrix-square": "Shop ? > API; API ? > DB; DB ?",
    "matrix-yes-no-nl": "Zaaksysteem 99.8 for 99 > Netwerk, Opslag; Netwerk 99.9; Opslag 99.95 > Netwerk",
    "children": "Shop 99.9 > Web, DB; Web 99.5; DB 99.5",
    "russian-parent": "Портал 99.9 > Сервер приложений; Сервер приложений 99.8 > База данных; База данных 99.5",
    "japanese": "通販サイト virtual for 99 > ウェブ, データベース; ウェブ 99.9; データベース 99.5",
    "polish": "Sklep virtual for 99 > Serwer; Serwer 99.5",
    "finnish-pairs": "Kauppa ? > Rajapinta, Maksut; Rajapinta ? > Tietokanta; Tietokanta ?; Maksut ?",
    "consumer-provider": "Shop ? > Payments, Stock; Payments ?; Stock ?",
    "upstream": "Shop 99 > Web, DB, Stripe; Web 99; DB 99; Stripe ?",
    "no-headings": "Shop 99.9 > Web, DB; Web 99.5; DB 99.5",
    "sideways-nodes": "Shop 99.99 > Web, DB; Web 99.9; DB 99.5",
    "uptime-and-sla": "Shop virtual > DB; DB 99.5",
    "contracted": "Shop virtual > DB; DB 99.5",
    "matrix-above": "Shop ? > Firewall, Database; Mail ? > Firewall, SAN; Firewall 99; Database 99; SAN 99",
    "matrix-below": "Shop 99.9 > Firewall, DB; Firewall 99; DB 99",
    "cmdb-keys": "Shop 99.9 > DB; DB 99.5",
    "one-space": "Shop 99.9 for 99.5 > Web, DB; Web 99; DB 99",
    "footnotes": "Shop virtual > Web, DB, Line; Web 99.9; DB 99.95/year; Line 99.5; Backup 99",
}
PRICE_LISTS = {
    "across-figures-in-heading": "Hosting: Standard 99.5 400, Premium 99.95 900; Backup: Standard 99.5 50",
    "across-quantities": "Windows: Bronze 99 950/860, Silver 99.5 1250/1100, Gold 99.9 1600/1450; "
    "Linux: Bronze 99 780, Silver 99.5 1050, Gold 99.9 1400",
    "across-it": "across-it: Base 99.5 300, Avanzato 99.9 700",
    "across-terms": "across-terms: Basic 99.5 100, Business 99.9 250",
    "side-by-side": "Acme: Standard 99 900, Premium 99.9 1600; Globex: Standard 99.5 1000, Premium 99.95 1700",
    "suppliers-de": "Leitung: Nordnetz Basis 99 120, Nordnetz Plus 99.7 260, Südkabel Basis 98.5 99",
    "chinese-prices": "主机: 标准 99.5 800, 高级 99.95 1500",
    "swedish-counts": "Windows: Brons 99 9500, Guld 99.9 16000; Linux: Brons 99 7800, Guld 99.9 14000",
    "month-and-year-discount": "month-and-year-discount: Starter 99.5 29, Pro 99.9 99",
    "across-counts": "server: Bronze 99 95, Silver 99.5 99, Gold 99.9 160",
    "thousands-footer": "Hosting: Bronze 99 950, Gold 99.9 1600",
}


def kept(name, **options):
    (path,) = AS_KEPT.glob(f"{name}.*")
    return read(path, **options)


@pytest.mark.parametrize("name", NODE_LISTS)
def test_node_lists(name):
    assert outline(kept(name).model) == NODE_LISTS[name]


@pytest.mark.parametrize("name", PRICE_LISTS)
def test_price_lists(name):
    assert offers(kept(name).model) == PRICE_LISTS[name]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("japanese", '"依存先" is read as what each row needs'),
        ("matrix-square", "needed by the rows marked"),
        ("tiers-repeated", "read as tiers"),
        ("lower-figure", 'and not "Minimum"'),
        ("paths", 'may hold dependencies (--column): "Path"'),
        ("period-captions", '"month" and "year"'),
        ("hidden-dependency", 'may hold dependencies (--column): "Also uses"'),
        ("footnotes", '"Web": its figure comes with "Scheduled maintenance does not count"'),
        ("footnotes", '"Backup": its note may hold small print'),
        ("footnotes", '"business hours" is taken as Mon-Fri 09:00-17:00'),
        ("maintenance-columns", "2nd Tuesday"),
        ("per-user", '"per user per month"'),
        ("per-user", 'withdrawn (--column): "Status"'),
    ],
)
def test_what_is_guessed_or_unread_and_may_matter_is_a_doubt(name, words):
    assert doubted(kept(name), words)


@pytest.mark.parametrize("name", ["staircase", "children", "polish", "suppliers-de", "across-terms", "servicezeit"])
def test_a_plain_table_raises_no_doubt(name):
    assert kept(name).doubts == ()


def test_terms_are_read_and_support_hours_are_none():
    def terms(name):
        return {node.id: describe_terms(node.terms) for node in kept(name).model.nodes.values() if node.terms}

    assert terms("maintenance-columns") == {
        "Cloud": "maintenance Sun 02:00-06:00",
        "Line": "up to 4 h of maintenance in each time frame",
    }
    assert terms("times-before-days") == {"WAN": "covers Mon-Fri 07:00-19:00"}
    assert terms("spanish") == {"BD": "covers Mon-Fri 08:00-18:00"}
    assert terms("servicezeit") == {"Leitung": "covers Mon-Sat 06:00-22:00"}
    assert kept("servicezeit").model.nodes["Buchhaltung"].service_hours == ("Mon-Fri 08:00-17:00",)
    assert [describe_terms(it.terms) for it in kept("across-terms").model.catalogues["across-terms"].levels] == [
        "covers Mon-Fri 08:00-18:00; maintenance Sun 00:00-06:00",
        "maintenance Sun 02:00-04:00",
    ]


def test_options_with_a_total_a_fence_suppliers_or_a_yearly_figure():
    assert [(it.name, it.price) for it in kept("markdown").model.nodes["db"].options] == [
        ("single", 200),
        ("pair", 450),
    ]
    line = kept("options-yearly").model.nodes["Line"]
    assert (line.per, [it.name for it in line.options]) == ("year", ["Acme Basic", "Globex Basic"])


def test_prices_are_converted_to_the_chosen_period():
    assert offers(kept("mixed-pt", prices_per="year").model) == "Nuvem: Prata 99.5 1200, Ouro 99.9 2400"
    with pytest.raises(InputError, match="cell D3"):
        kept("half-yearly", prices_per="month")


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_a_workbook_is_read_as_it_looks(suffix):
    result = read(AS_KEPT / f"looks.{suffix}")
    assert outline(result.model) == "Shop 99.9 for 99 > Web, DB; Web 99.8611 > Disk; Disk 99.9005; DB 99.5"
    assert offers(result.model) == (
        "Windows: Bronze 99 950.5/900, Gold 99.9 1600; Linux: Bronze 99 780/700; "
        "Mainframe: Bronze 99 11400/11000, Gold 99.9 19200"
    )
    for words in ("row 6 (Fax)", "row 7 (Tape)", '"Old SLA" (hidden)', "Not counting patch nights"):
        assert doubted(result, words)
    assert warned(result, '"Last year"')
    assert warned(result, '"Changes"')


@pytest.mark.parametrize(
    "text",
    [
        "name, sla\n a, 99%\nb, 99%",
        "name,sla\na,99%\n b,99%",
        "name,sla\na,99%\nb,99%\n* from the contract",
        "name,sla,backup\na,99%,b\nb,99%,a",
        "name,sla,tier\na,99%,1\nb,99%,2",
        "nr,name,sla,cores\n1,a,99%,2\n2,b,99%,1",
        "name,sla,production\na,99%,x\nb,99%,",
    ],
)
def test_no_dependency_is_invented(tmp_path, text):
    assert outline(imported(tmp_path, "list.csv", text).model) == "a 99; b 99"


def test_unknown_headings_in_any_order_and_what_is_left_of_them_is_a_doubt(tmp_path):
    result = imported(tmp_path, "list.csv", "稼働率,依存先,名称,備考\n,db,shop,\n99.5%,,db,平日のみ")
    assert outline(result.model) == "shop virtual > db; db 99.5"
    assert doubted(result, "may hold dependencies or small print", "備考")


def test_prices_are_never_taken_for_the_names_of_products(tmp_path):
    with pytest.raises(InputError, match="to the left of their prices"):
        imported(tmp_path, "list.csv", "Gold;Silver;Bronze;Product\n99,9 %;99,5 %;99 %;Availability\n1600;1250;950;Web")
