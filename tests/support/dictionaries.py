"""Small dictionaries in the formats of the field's own. They are model-written, and quote none of those."""

LATIN = """<TEI.2><teiHeader><fileDesc><titleStmt><title>A Small Latin Lexicon</title>
<author>A model</author></titleStmt>
<publicationStmt><availability><p>CC0</p></availability></publicationStmt></fileDesc></teiHeader><text><body>
<entryFree id="n1" key="rex"><orth lang="la">rēx</orth>, <itype>rēgis</itype>, <gen>m.</gen> <etym>rego</etym>,
an old word, <sense id="n1.0" level="1" n="I"><hi rend="ital">a ruler</hi> or <hi rend="ital">king</hi>,
<bibl n="urn:cts:latinLit:phi1.phi2.ed-lat1:1:2"><author>Auct.</author> 1, 2 <hi rend="ital">fin.</hi></bibl>.</sense>
<sense id="n1.1" level="2" n="B"><hi rend="ital">a patron</hi></sense>
<sense id="n1.2" level="1" n="II">Of bees, <hi rend="ital">the queen</hi>, = <foreign lang="greek">basileu/s</foreign>;
cf. regina.</sense></entryFree>
<entryFree id="n2" key="regina"><orth lang="la">rēgīna</orth>, <gen>f.</gen>, <sense id="n2.0" level="1" n="I">
<hi rend="ital">a queen</hi> &lt;script&gt;.</sense></entryFree>
<entryFree id="n3" key="rix"><orth lang="la">rix</orth>, v. rex.</entryFree></body></text></TEI.2>"""

GREEK = """<TEI><teiHeader><fileDesc><titleStmt><title>A Small Greek Lexicon</title></titleStmt></fileDesc></teiHeader>
<text><body><entry n="λόγος|G3056"><note type="occurrencesNT">3</note>
<form><orth>λόγος, -ου, ὁ</orth> (&lt; <foreign xml:lang="grc">λέγω</foreign>),</form>
<sense><sense n="1."><gloss>a word</gloss>: <ref osisRef="Matt.8.8">Mt 8:8</ref>.</sense>
<sense n="2."><gloss>an account</gloss>: <ref osisRef="Luke.16.2">Lk 16:2</ref>.</sense>
<emph>SYN.:</emph> cf. <foreign xml:lang="grc">ῥῆμα</foreign>.</sense></entry>
<entry n="λέγω|G3004"><form><orth>λέγω</orth></form><sense><gloss>to say</gloss>, often.</sense></entry>
<entry n="εἶπον|G2036"><form><orth>εἶπον</orth>, v.s. <foreign xml:lang="grc">λέγω</foreign>.</form></entry>
</body></text></TEI>"""

ARABIC = """<TEI.2><text><body><div2 type="root" n="A^kl"><entryFree id="n1" key="A^akala"><form><itype>1</itype>
<orth lang="ar">A^akala</orth><orth lang="ar">*</orth></form> <hi rend="ital">He ate.</hi> (S.) ― -b2-
<foreign lang="ar">A=kilN</foreign> <hi rend="ital">It wore away.</hi> -A2- <hi rend="ital">It itched.</hi>
</entryFree></div2></body></text></TEI.2>"""

_OSHB = '<?xml version="1.0"?><lexicon xmlns="http://openscriptures.github.com/morphhb/namespace">'
BDB = f"""{_OSHB}<part id="m" xml:lang="heb"><section id="m.a">
<entry id="m.a.a" type="root" mod="II"><w>מלך</w> (<def>counsel</def>?)<status p="1">done</status></entry>
<entry id="m.a.b"><w>מֶ֫לֶךְ</w> <pos>n.m</pos>. <def>king</def> <sense n="1">of a people <ref r="Gen.14.1">Gn 14:1</ref>
</sense><status p="1">base</status></entry>
<entry id="m.a.c"><w>מַלְכִּי</w> v. <w src="m.a.b">מֶלֶךְ</w>.</entry></section></part></lexicon>"""

STRONGS_HEBREW = f"""{_OSHB}<entry id="H4428"><w pos="n-m" pron="meh'-lek" xml:lang="heb">מֶלֶךְ</w>
<source>from <w src="H4427">4427</w>;</source><meaning>a <def>king</def></meaning><usage>royal.</usage></entry>
<entry id="H4430"><w pos="n-m" xml:lang="arc">מֶלֶךְ</w><usage>king, ruler.</usage></entry></lexicon>"""

STRONGS_GREEK = """<?xml version="1.0"?><strongsdictionary><prologue>Words.</prologue><entries>
<entry strongs="03056"><strongs>3056</strongs> <greek unicode="λόγος" translit="lógos"/> <pronunciation strongs="log"/>
<strongs_derivation>from <strongsref language="GREEK" strongs="3004"/>;</strongs_derivation><strongs_def> properly,
a saying (of any length), i.e. speech</strongs_def><kjv_def>:--talk.</kjv_def> A common word.
<see language="GREEK" strongs="3004"/></entry>
<entry strongs="03004"><greek unicode="λέγω"/><strongs_def>to say</strongs_def></entry>
<entry strongs="04487"><greek unicode="ῥῆμα"/><strongs_def>an utterance</strongs_def></entry>
</entries></strongsdictionary>"""

COLOGNE = """[Page1-a+ 3]
<L>1<pc>1-a<k1>kfzRa<k2>kfzRa/<h>1<e>1
<hom>1.</hom> <s>kfzRa/</s> ¦ <lex>mfn.</lex> (of colour) dark,
black, <ls>RV.</ls><info lex="m:f:n"/>
<LEND>
<L>2<pc>1-a<k1>kfzRa<k2>kfzRa/<e>1A
¦ wicked
<LEND>
<L>3<pc>1-a<k1>rAtri<k2>rAtri
{@rātri,@}¦ {%<ab>f.</ab>%} <div n="2"/>{@—1.@} night; <div n="2"/>{@—2.@} darkness & gloom. [{@√ram.@}]
<LEND>
<L>4<pc>1-a<k1>rAtrI<k2>rAtrI
{#rAtrI#}¦ {%see%} {#rAtri#}.
<LEND>
"""

ONTOLEX = """@prefix ontolex: <http://www.w3.org/ns/lemon/ontolex#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix lila: <http://lila-erc.eu/ontologies/lila/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://example.org/s1> skos:definition "König"@de, "king"@en ; rdfs:comment "of a people" .
<http://example.org/words#rex> a ontolex:Word ; ontolex:canonicalForm [ ontolex:writtenRep "rex"@la ] ;
  ontolex:otherForm [ ontolex:writtenRep "regis"@la ; lila:case lila:genitive ] ;
  ontolex:sense <http://example.org/s1> .
<http://example.org/lemma/7> a lila:Lemma ; rdfs:label "uia" ; ontolex:writtenRep "via", "uia" ;
  lila:hasPOS lila:noun ; lila:hasGender lila:feminine .
<http://example.org/base/1> a lila:Base ; rdfs:label "Base1" .
"""

CLDF = {
    "cldf/Dictionary-metadata.json": """{"dc:conformsTo": "http://cldf.clld.org/v1.0/terms.rdf#Dictionary",
      "dc:title": "Words", "dc:license": "CC0", "tables": [
      {"url": "lemmas.csv", "dc:conformsTo": "terms.rdf#EntryTable", "tableSchema": {"columns": [
        {"name": "Key", "propertyUrl": "terms.rdf#id"}, {"name": "Spelling", "propertyUrl": "terms.rdf#headword"}]}},
      {"url": "senses.csv", "dc:conformsTo": "terms.rdf#SenseTable", "tableSchema": {"columns": []}},
      {"url": "examples.csv", "dc:conformsTo": "terms.rdf#ExampleTable", "tableSchema": {"columns": []}}]}""",
    "cldf/lemmas.csv": "Key,Spelling,Main_Entry,Variant_Form\na,rex,,rix ; reks\nb,regulus,a,\n",
    "cldf/senses.csv": "ID,Description,Entry_ID,Media_IDs\ns1,king,a,p1\ns2,a little [rex](a),b,\n",
    "cldf/examples.csv": "ID,Primary_Text,Translated_Text,Sense_IDs\nx,rex uenit,the king comes,s1\n",
    "cldf/languages.csv": "ID,Name\nla,Latin\n",
    "cldf/requirements.txt": "pycldf\n",
}
