package formats_test

import "testing"

const (
	roads = `{"name":"all","features":[
{"geometry":{"coordinates":[[1,2],[3,4]],"type":"LineString"},"id":7,"properties":{"name":"High St","lanes":2,"tags":{"name":"no"}},"type":"Feature"},
{"type":"Feature","properties":{"name":"Inn","lanes":NaN},"geometry":{"coordinates":[[5,5],[6,6]],"type":"MultiPoint"}},
{"type":"Feature","id":"Ori","properties":null,"geometry":{"type":"MultiLineString","coordinates":[[[5,6],[7,8]],[[9,8],[7,6]]]}}],"type":"FeatureCollection"}`
	aPoint = `{"type":"Feature","geometry":{"type":"Point","coordinates":[8,47]}}`
)

func withCRS(name string) string {
	return `{"type":"Point","coordinates":[8,47,5],"crs":{"type":"name","properties":{"name":"` + name + `"}}}`
}

var featureCases = []reads{
	{"roads.json", roads, "°1 2; 3 4; 5 5; 6 6; 5 6; 7 8; 9 8; 7 6", "-"},
	{"curve roads.json", roads, "°1 2; 3 4", `took curve 1 ("High St") of 3`},
	{"curve roads.json#curve=3", roads, "°9 8; 7 6", "-"},
	{"curve roads.json#curve=7", roads, "°1 2; 3 4", "-"},
	{"curve roads.json#curve=ori", roads, "°5 6; 7 8; 9 8; 7 6", `joined the 2 parts of "ori"`},
	{"curve roads.json#curve=Inn", roads, "°5 5; 6 6", "-"},
	{"curve roads.json#curve=Low St", roads, `!did you mean "High St"`, ""},
	{"roads.json#where=lanes:1..3", roads, "°1 2; 3 4", "-"},
	{"lines.geojsonl", aPoint + "\n" + aPoint + "\n", "°8 47; 8 47", "-"},
	{"sequence.txt", "\x1e" + aPoint + "\n\x1e" + aPoint + "\n", "°8 47; 8 47", "-"},
	{"wrapped.json", `{"status":"ok","data":[` + aPoint + `]}`, "°8 47", "-"},
	{"list.json", "[" + aPoint + "," + aPoint + "]", "°8 47; 8 47", "-"},
	{"heights.geojson#frame=planar", `{"type":"LineString","coordinates":[[1,2,3],[4,5],[6,7,null,8]]}`, "1 2; 4 5; 6 7", "left out the heights"},
	{"holes.geojson#missing=skip", `{"type":"LineString","coordinates":[[null,null],[1,2]]}`, "°1 2", "left out 1 point"},
	{"collection.geojson", `{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[]},{"type":"MultiPolygon","coordinates":[[[[1,2],[3,4]]]]}]}`, "°1 2; 3 4", "-"},
	{"circle.geojson", `{"type":"Feature","geometry":{"type":"Circle","coordinates":[1,2]}}`, `!"Circle" is no GeoJSON`, ""},
	{"range.geojson", "{\"type\":\"MultiPoint\",\"coordinates\":[[1,2],\n[500,2]]}", "!range.geojson:2: (500, 2) is not a longitude", ""},
	{"etrs.geojson", withCRS("urn:ogc:def:crs:EPSG::4258"), "°8 47", "no shift of the datum"},
	{"gda.geojson", withCRS("http://www.opengis.net/def/crs/EPSG/0/7844"), "°8 47", ""},
	{"nad.geojson", withCRS("urn:ogc:def:crs:OGC:1.3:CRS83"), "°8 47", ""},
	{"old.geojson", `{"type":"Point","coordinates":[8,47],"crs":{"type":"EPSG","properties":{"code":4269}}}`, "°8 47", ""},
	{"projected.geojson", withCRS("EPSG:4087"), "8 47 5", "taken as planar"},
	{"japan.wkt", "# survey\nSRID=6668;POINT(8 47);\nsrid=6668;POINTZ(9 47 5)", "°8 47; 9 47", ""},
	{"utm.wkt", "SRID=32632;POINT(8 47)", "8 47", "taken as planar"},
	{"mixed.wkt", "SRID=4326;POINT(8 47)\nSRID=3857;POINT(8 47)", "!mixed.wkt:2: the reference system", ""},
	{"curve all.wkt#curve=2", "GEOMETRYCOLLECTION (MULTIPOINT (1 2, 3 4), POLYGON ((1 1, 2 2), (3 3, 4 4)), POINT EMPTY)", "3 3; 4 4", "#frame=geographic"},
	{"arcs.wkt", "CIRCULARSTRING (0 0, 1 1, 2 0)", "!has arcs", ""},
	{"open.wkt", "LINESTRING (1 2,\n3 4", "!open.wkt:2: in the geometry, expected a comma or )", ""},
	{"curve west.wkt", "SRID=4326;MULTILINESTRING ((-179 1, -180 2), (180 2, 179 3, 180 4), (-180 4, -179 5), (7 7, 8 8))", "°-179 1; -180 2; 180 2; 179 3; 180 4; -180 4; -179 5", "of 2"},
	{"curve two.wkt", "SRID=4326;LINESTRING (179 1, 180 2)\nSRID=4326;LINESTRING (-180 2, -179 3)\nSRID=4326;LINESTRING (7 7, 8 8)", "°179 1; 180 2; -180 2; -179 3", "of 2"},
	{"curve apart.geojson", `{"type":"MultiLineString","coordinates":[[[179,1],[180,2]],[[-180,9],[-179,9]]]}`, "°179 1; 180 2", "of 2"},
	{"curve swapped.geojson", `{"type":"MultiLineString","coordinates":[[[179,1],[179.9999,2]],[[-179.9999,2],[-179,3]]]}`, "°179 1; 179.9999 2; -179.9999 2; -179 3", "-"},
}

const (
	trips = `<gpx><metadata><name>R&D <3</name></metadata><wpt lat="9" lon="9"><name>Inn</name></wpt><rte><rtept lat="8" lon="8"/></rte>
<trk><name><![CDATA[Up & ]]>away</name><type>run</type><trkseg><trkpt lat="2" lon="1"><name>start</name></trkpt><trkpt lat="" lon=""/><trkpt/><trkpt lat="NaN" lon="NaN"/></trkseg></trk>
<trk><trkseg><trkpt lat='4,5' lon = "3"></trkpt></trkseg><name>A &amp; B &nbsp;x</name></trk></gpx>`
	places = `<?xml version="1.0"?><kml:kml xmlns:kml="k"><Document><LookAt><coordinates>9,9</coordinates></LookAt>
<Placemark id="p1"><name>Inn</name><description><![CDATA[<Point><coordinates>9,9</coordinates></Point>]]></description><Point><coordinates> 1,2,0 </coordinates></Point></Placemark>
<Placemark><ExtendedData><Data name="kind"><value>road</value></Data></ExtendedData><LineString><coordinates>3, 4&#10;5 ,6,7
</coordinates></LineString></Placemark><GroundOverlay><gx:LatLonQuad><coordinates>9,9</coordinates></gx:LatLonQuad></GroundOverlay>
<Placemark><name>Run</name><gx:MultiTrack><gx:Track><gx:coord>7 8 0</gx:coord><gx:coord/></gx:Track><gx:Track><gx:coord>9 8 0</gx:coord></gx:Track></gx:MultiTrack></Placemark>
<NetworkLink><Link><href>more.kml</href></Link></NetworkLink></Document></kml:kml>`
	trackpoint = "<Trackpoint><Position><LatitudeDegrees>47</LatitudeDegrees><LongitudeDegrees>8</LongitudeDegrees></Position></Trackpoint>"
)

var trackCases = []reads{
	{"trips.gpx", trips, "°1 2; 3 4.5", "left out 3 points without a fix"},
	{"curve trips.gpx#curve=Up & away", trips, "°1 2", "left out 1 rtept"},
	{"curve trips.gpx#curve=A & B \u00a0x", trips, "°3 4.5", ""},
	{"trips.gpx#where=type:run", trips, "°1 2", ""},
	{"trips.gpx#kind=wpt,where=name:Inn", trips, "°9 9", "-"},
	{"curve russian.gpx#curve=Да", "<?xml version=\"1.0\" encoding=\"windows-1251\"?><gpx><rte><name>\xc4\xe0</name><rtept lat=\"2\" lon=\"1\"/></rte></gpx>", "°1 2", "-"},
	{"zeros.gpx#missing=skip", `<gpx><wpt lat="0" lon="0"/><wpt lat="47" lon="8"/><wpt lat="47"/></gpx>`, "°8 47", ""},
	{"cut.gpx", "<gpx><trk><trkseg>\n<trkpt lat=\"1\" lon=\"1\"/>", "!cut.gpx:2: it ends inside <trkseg>", ""},
	{"torn.gpx", "<gpx>\n<wpt lat=\"1\" lon=\"1", "!torn.gpx:2: the tag <wpt> is cut short", ""},
	{"crossed.gpx", "<gpx><trk>\n</gpx>", "!crossed.gpx:2: </gpx> comes where <trk> is still open", ""},
	{"page.gpx", "<!DOCTYPE html><html><body>Sign in</body></html>", "!a web page", ""},
	{"places.kml", places, "°1 2; 3 4; 5 6; 7 8; 9 8", "network links"},
	{"curve places.kml#curve=Run", places, "°7 8; 9 8", ""},
	{"places.kml#where=kind:road", places, "°3 4; 5 6", ""},
	{"curve places.kmz#curve=p1", archive("files/a.png", "", "doc.kml", places), "°1 2", ""},
	{"bad.kmz", archive("a.kml", "<kml><Placemark><Point>\n<coordinates>1 2</coordinates></Point></Placemark></kml>"), "!bad.kmz: a.kml:2: a position needs", ""},
	{"curve laps.tcx", " <?xml version=\"1.0\"?><TrainingCenterDatabase><Activities><Activity><Id>May</Id><Lap><Track>" + trackpoint + "<Trackpoint><Time>1</Time></Trackpoint></Track></Lap><Lap><Track>" +
		trackpoint + "</Track></Lap></Activity></Activities></TrainingCenterDatabase>", "°8 47; 8 47", "left out 1 point without a fix"},
}

func svg(content string) string { return `<svg viewBox="0 0 100 100">` + content + "</svg>" }

var drawingCases = []reads{
	{"curve lines.svg", svg(`<path d="m1 2 1,1h1V5l-1-.5.5.5zl9 9"/>`), "1 2; 2 3; 3 3; 3 5; 2 4.5; 2.5 5; 1 2", "of 2"},
	{"moved.svg#flip=y", svg(`<g transform="translate(10) scale(2,3)"><line x1="1" y1="1" x2="1in" transform="rotate(180 0 1)"/></g>`), "8 -3; -182 -6", "-"},
	{"curve named.svg#curve=b", svg(`<defs><path d="M9 9L8 8"/></defs><rect width="100%" height="100%"/><path style="display: none" d="M9 9L8 8"/><g id="b"><polygon points="1,2 3,4"/></g>`), "1 2; 3 4; 1 2", "y points down"},
	{"box.svg", svg(`<rect x="1" y="1" width="2" height="1"/><text>a</text>`), "1 1; 3 1; 3 2; 1 2; 1 1", "left out 1 element"},
	{"inner.svg", svg(`<svg x="10" width="40" height="20" viewBox="0 0 10 10"><polyline points="0 0 10 10"/></svg>`), "20 0; 40 20", ""},
	{"arch.svg#tolerance=0.5", svg(`<path d="M0 0Q2 4 4 0T8 0"/>`), "0 0; 2 2; 4 0; 6 -2; 8 0", "within 0.5"},
	{"bad.svg", svg("\n<path d=\"M0 0 L 1 x\"/>"), `!bad.svg:2: in the <path> that begins here: expected a number, not "x"`, ""},
	{"fine.svg#tolerance=1e-30", svg(`<circle r="1"/>`), "!more than the limit", ""},
}

func TestFeaturesAndTheirSystems(t *testing.T) { checkAll(t, featureCases) }
func TestTracksAndPlacemarks(t *testing.T)     { checkAll(t, trackCases) }
func TestDrawings(t *testing.T)                { checkAll(t, drawingCases) }
