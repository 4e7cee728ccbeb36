"""The words that head columns. They only make a first guess: cells and the user have the last word."""

from a2thos_gui.formats.spreadsheets.roles import ColumnRole

# Where a table has two headings of one role, the earlier in these lists counts.
HEADINGS = {
    ColumnRole.NAME: "node, node name, id, node id, component, component name, part, service, service name, system, "
    "application, item, ci, ci name, configuration item, asset, server, host name, dependant, dependent",
    ColumnRole.DEPENDS_ON: "dependencies, dependency, depends, depend on, depends upon, dependent on, dependant on, "
    "deps, needs, requires, relies on, uses, runs on, hosted on",
    ColumnRole.USED_BY: "needed by, required by, dependants, dependents, dependency of, supports, part of",
    ColumnRole.AVAILABILITY: "own availability, guaranteed availability, availability sla, sla availability, "
    "minimum availability, min availability, avail, uptime, uptime sla, sla, availability level, max downtime, "
    "maximum downtime, allowed downtime, permitted downtime, unavailability",
    ColumnRole.TARGET: "target availability, availability target, sla target, target sla, target uptime, "
    "uptime target, required availability, promised availability, promised, promise, slo, objective, goal",
    ColumnRole.GATE: "gate type, logic",
    ColumnRole.K: "needed",
    ColumnRole.PER: "time frame, measurement period, measured per, sla period, measurement window, period",
    ColumnRole.CATALOGUE: "catalog, price list, product",
    ColumnRole.NOTE: "notes, comment, comments, description, remark, remarks",
    ColumnRole.PARENT: "parent name, parent ci, parent ci name, parent item",
    ColumnRole.CHILD: "child name, child ci, child ci name, child item, children",
    ColumnRole.TYPE: "type name, relation, relation type, relationship, relationship type, dependency type, redundancy",
    ColumnRole.SOURCE: "source name, source ci, consumer, caller",
    ColumnRole.TO: "destination, target name, target ci, callee, max quantity, maximum quantity, maximal quantity, "
    "up to",
    ColumnRole.LEVEL: "level name, option, option name, service level, sla level, tier, plan",
    ColumnRole.QUANTITY: "minimal quantity, minimum quantity, min quantity, quantity, quantity from, qty, min qty, "
    "minimum qty, minimal qty, from qty, min, minimum, minimum order, volume, from",
    ColumnRole.PRICE: "unit price, price per unit, price each, cost, unit cost, fee",
    ColumnRole.BILLING: "billing period, billing cycle, billing frequency, billed, billed per, price per, unit, "
    "price unit, billing unit",
    ColumnRole.SUPPLIER: "vendor, provider, bidder",
    ColumnRole.POOL: "shared discount",
    ColumnRole.SERVICE_HOURS: "service window, service time, service times, hours of service, operating hours, "
    "hours of operation, business hours, opening hours, hours",
    ColumnRole.COVERED_HOURS: "sla hours, sla window, sla coverage, coverage, coverage hours, hours covered, "
    "availability hours, availability window",
    ColumnRole.WINDOWS: "maintenance window, maintenance, maintenance slot, planned maintenance, scheduled maintenance",
    ColumnRole.ALLOWANCE: "maintenance hours, planned downtime, scheduled downtime",
    ColumnRole.SMALL_PRINT: "exclusions, sla exclusions, sla terms, sla conditions, exceptions",
    ColumnRole.BASIS: "basis",
    ColumnRole.DOWNTIME_COST: "downtime cost per hour, cost of downtime per hour, downtime cost",
    ColumnRole.KIND: "kind",
}
# German; Dutch; French; Spanish; Italian; Portuguese; Polish; Swedish.
TRANSLATIONS = {
    ColumnRole.NAME: "dienst, komponente, anwendung, bezeichnung; naam, onderdeel, applicatie, systeem; nom, composant;"
    "nombre, componente, servicio, sistema, aplicación; nome, servizio, applicazione; serviço, aplicação; "
    "nazwa, usługa; namn, komponent, tjänst",
    ColumnRole.DEPENDS_ON: "abhängig von, hängt ab von, abhängigkeiten, benötigt; afhankelijk van, hangt af van, "
    "afhankelijkheden; dépend de, dépendances; depende de, dependencias; dipende da, dipendenze; "
    "zależy od, zależności; beror på, beroenden",
    ColumnRole.USED_BY: "genutzt von, verwendet von, benötigt von, gehört zu; gebruikt door, onderdeel van; "
    "utilisé par; usado por; usato da; używany przez; används av",
    ColumnRole.AVAILABILITY: "verfügbarkeit, verfuegbarkeit; beschikbaarheid; disponibilité, niveau de disponibilité; "
    "disponibilidad; disponibilità; disponibilidade; dostępność; tillgänglighet",
    ColumnRole.TARGET: "ziel, zielverfügbarkeit, soll, sollverfügbarkeit; doel, doelstelling, streefwaarde; "
    "objectif, cible; objetivo, meta; obiettivo; cel; mål",
    ColumnRole.GATE: "gatter, logik; logica; logique",
    ColumnRole.PER: "messzeitraum, zeitraum; meetperiode; période de mesure, période",
    ColumnRole.CATALOGUE: "katalog, produkt; catalogus; produit; producto; prodotto; produto",
    ColumnRole.NOTE: "bemerkung, beschreibung, kommentar; opmerking, omschrijving; commentaire, remarque; "
    "notas, observaciones; uwagi",
    ColumnRole.PARENT: "übergeordnet, übergeordnetes element; bovenliggend; padre; pai",
    ColumnRole.CHILD: "untergeordnet, untergeordnetes element; onderliggend; enfant; hijo; figlio; filho",
    ColumnRole.TYPE: "typ, beziehung, beziehungstyp; relatie, relatietype; type de relation",
    ColumnRole.SOURCE: "von, quelle; van, bron; origen; origine",
    ColumnRole.TO: "nach; naar; destino; destinazione",
    ColumnRole.LEVEL: "stufe, servicestufe; niveau, serviceniveau; niveau de service; nivel; livello; poziom; nivå",
    ColumnRole.QUANTITY: "mindestmenge, ab menge, menge, anzahl; minimale afname, minimum aantal, vanaf aantal, "
    "aantal; quantité minimale, quantité; cantidad, cantidad mínima; quantità; quantidade; ilość; antal",
    ColumnRole.PRICE: "preis, stückpreis, einzelpreis, kosten; prijs, stukprijs; prix, prix unitaire, tarif, coût; "
    "precio; prezzo, canone; preço; cena; pris",
    ColumnRole.CURRENCY: "währung; valuta; devise; moneda; waluta",
    ColumnRole.BILLING: "abrechnung, einheit; facturering, eenheid; facturation, unité; unidad",
    ColumnRole.SUPPLIER: "anbieter, lieferant; leverancier; fournisseur, prestataire; proveedor; fornitore; "
    "fornecedor; dostawca; leverantör",
    ColumnRole.SERVICE_HOURS: "servicezeit, servicezeiten, betriebszeit, betriebszeiten; servicevenster, "
    "servicetijden, openingstijden; plage de service, heures de service; horario, horario de servicio; orario",
    ColumnRole.WINDOWS: "wartungsfenster; onderhoudsvenster; fenêtre de maintenance; ventana de mantenimiento",
}

LAYERS = (
    "service services process capability dienst prozess proces processus servicio servizio serviço usługa tjänst",
    "application applications app apps system systems anwendung applikation applicatie systeem système aplicación "
    "applicazione aplicação sistema",
    "component components part module komponente onderdeel composant componente komponent middleware platform",
    "database databases db datenbank",
    "server servers host hosts vm cluster serveur servidor infrastructure",
    "storage network firewall speicher netzwerk netwerk réseau",
    "site datacenter datacentre rechenzentrum",
)
"""Words for the things that a table lists. Those of one line run on those of later lines."""
