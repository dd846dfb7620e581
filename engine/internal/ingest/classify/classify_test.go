package classify

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A log counts what was asked for. A subject that starts with "404 " is unknown to the server.
type log map[string]int

// classesOf returns the class of each subject.
func classesOf(f *Finder, origin Origin, subjects log) map[string]string {
	numbers := map[string]int32{}
	count := func(text string) Count {
		return Count{Requests: int32(subjects[text]), Known: int32(subjects[text] * boolCount(!strings.HasPrefix(text, "404 ")))}
	}
	for _, text := range slices.Sorted(maps.Keys(subjects)) {
		numbers[text] = f.Add(Subject{Text: []byte(strings.TrimPrefix(text, "404 ")), Origin: origin}, count(text))
	}
	counts := make([]Count, f.Numbers())
	for text, number := range numbers {
		counts[number].Add(count(text))
	}
	classes, places := f.Settle(counts)
	names := map[string]string{}
	for text, number := range numbers {
		names[text] = classes[places[number]].Name
	}
	return names
}

func classOf(origin Origin, text string) string {
	return classesOf(&Finder{}, origin, log{text: 10})[text]
}

// word makes up one that can be pronounced, and differs for each n.
func word(n int) (text string) {
	const consonants, vowels = "gklmnprstz", "aiou"
	for range 4 {
		text += string(consonants[n%10]) + string(vowels[n/10%4])
		n /= 40
	}
	return text
}

func TestValuesInPathsBecomePlaceholders(t *testing.T) {
	for text, want := range map[string]string{
		"GET /api/v2/items/8183?sort=price HTTP/1.1":                "GET /api/v2/items/{id}",
		"PUT /orders/550e8400-e29b-41d4-a716-446655440000/lines/3":  "PUT /orders/{id}/lines/{id}",
		"GET /commit/9fceb02":                                       "GET /commit/{id}",
		"GET /archive/2026-01-31/summary.json":                      "GET /archive/{date}/summary.json",
		"GET /invoices/10482.pdf":                                   "GET /invoices/{id}.pdf",
		"GET /blog/why-our-queue-was-so-slow":                       "GET /blog/{name}",
		"GET /users/zelda/repos":                                    "GET /users/{name}/repos",
		"GET /users/me":                                             "GET /users/me",
		"GET /password-reset/opensesame":                            "GET /password-reset/{name}",
		"GET /lists/ann%2540example.org":                            "GET /lists/{name}",
		"GET http://ann:pw@shop.example.org:8080/cart#top HTTP/1.1": "GET /cart",
		"GET //cart;jsessionid=F00D/":                               "GET /cart/",
		"GET /fetch/https://example.org/private":                    "GET /fetch/*",
		"GET /{{config}}":                                           "GET /{id}",
		"GET /socket.io/?EIO=4":                                     "GET /socket.io/",
		"POST /shop.v1.Orders/GetOrder":                             "POST /shop.v1.Orders/GetOrder",
		"GET /a/b/c/d/e/f/g/h/i/j/k/l":                              "GET /a/b/c/d/e/f/g/h/i/j/*",
		"GET /商品/一覧":                                                "GET /商品/一覧",
		"GET /assets/app.3f2a9c.JS?v=2":                             "static files",
		"POST /upload/photo.png":                                    "POST /upload/{name}",
		`\x16\x03\x01`:                                              "other",
		"CONNECT example.org:443 HTTP/1.1":                          "other",
	} {
		if got := classOf(Client, text); got != want {
			t.Errorf("%s is %q, want %q", text, got, want)
		}
	}
}

func TestValuesInNamesAndQueriesBecomePlaceholders(t *testing.T) {
	for text, want := range map[string]string{
		"Reports::MonthlyJob#perform":                              "Reports::MonthlyJob#perform",
		"Step 2: Update cart":                                      "Step 2: Update cart",
		"GET /users/zelda as guest":                                "GET /users/{name} as guest",
		"mail to ann@example.org":                                  "mail to {name}",
		"sync db.internal:5432":                                    "sync {name}",
		`greet "Ann Smith" twice`:                                  "greet {name}",
		"retry order=17":                                           "retry order={id}",
		"INSERT INTO t (a, b) VALUES (1, 'it''s'), (-2.5e3, E'x')": "INSERT INTO t (a, b) VALUES (?)",
		`/* user=ann */ UPDATE "users" SET a = $$ann$$ WHERE "users"."id" = $1;`: `UPDATE "users" SET a = ? WHERE "users"."id" = ?`,
		`select a from t where b = "ann" and c = 'o\'hara' and d = 1`:            "select a from t where b = ? and c = ?",
		"CREATE USER app IDENTIFIED BY swordfish":                                "CREATE USER app IDENTIFIED ?",
	} {
		if got := classOf(Program, text); got != want {
			t.Errorf("%s is %q, want %q", text, got, want)
		}
	}
}

func TestPositionsAreJudgedByTheirVariety(t *testing.T) {
	subjects := log{"GET /wiki/search": 40, "GET /shelf/oak": 30, "GET /shelf/pine": 30, "GET /shelf/teak": 1, "404 GET /wp-login.php": 9, "404 GET /gone": 900}
	want := map[string]string{"GET /shelf/teak": "other", "404 GET /wp-login.php": "other", "404 GET /gone": "GET /gone"}
	for i := range 200 {
		subjects["GET /api/v1/"+word(i)+"/7"] = 5
		want["GET /api/v1/"+word(i)+"/7"] = "GET /api/v1/" + word(i) + "/{id}"
		subjects["GET /wiki/"+word(i)+"/history"] = 5
		want["GET /wiki/"+word(i)+"/history"] = "GET /wiki/{name}/history"
	}
	for text, got := range classesOf(&Finder{}, Client, subjects) {
		if wanted, changed := want[text]; changed && got != wanted || !changed && got != text {
			t.Errorf("%s is %q", text, got)
		}
	}
}

func TestAFrameworksRoutesAreKeptAsTheyAre(t *testing.T) {
	subjects := log{"GET /account/security": 1, "GET /files/{*path}": 1}
	for i := range 2 * mostActions {
		subjects["GET /desk/"+word(i)] = 5
	}
	for text, got := range classesOf(&Finder{}, Declared, subjects) {
		if got != text {
			t.Errorf("%s is %q", text, got)
		}
	}
}

func TestNamesThatDoNotRecurFold(t *testing.T) {
	subjects := log{"Checkout": 500, "Nightly": 1}
	for origin, want := range map[Origin]string{Anyone: "other", Program: "Nightly"} {
		if got := classesOf(&Finder{}, origin, subjects)["Nightly"]; got != want {
			t.Errorf("origin %d: got %q, want %q", origin, got, want)
		}
	}
	for i := range 100 {
		subjects["greet "+word(i)] = 1
		subjects[fmt.Sprint("shard-", i)] = 1
	}
	got := classesOf(&Finder{}, Program, subjects)
	if got["greet "+word(7)] != "other" || got["shard-7"] != "shard-{id}" || got["Checkout"] != "Checkout" {
		t.Errorf("got %v", got)
	}
}

func TestAFewValuesThatCannotBeShownStayApart(t *testing.T) {
	got := classesOf(&Finder{}, Program, log{"api.example.org": 5, "www.example.org": 9, "10482": 1})
	if want := map[string]string{"www.example.org": "{name} #1", "api.example.org": "{name} #2", "10482": "{id}"}; !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestAScannerCostsBoundedMemoryAndHidesNoRoute(t *testing.T) {
	var f Finder
	var numbers []int32
	const routes = 200
	for i := range 5 * mostShapes {
		scanned := f.Add(Subject{Text: []byte("GET /" + word(routes+i) + "/setup.php")}, Count{Requests: 1})
		numbers = append(numbers, scanned, f.Add(Subject{Text: fmt.Appendf(nil, "GET /%s/%d", word(i%routes), i)}, Count{1, 1}))
		if len(f.shapes) > mostShapes || len(f.places) != len(f.shapes) {
			t.Fatalf("%d shapes in %d places", len(f.shapes), len(f.places))
		}
	}
	counts := make([]Count, f.Numbers())
	for i, number := range numbers {
		counts[number].Add(Count{1, int32(i % 2)})
	}
	classes, places := f.Settle(counts)
	for i, number := range numbers {
		want := [...]string{"other", "GET /" + word(i/2%routes) + "/{id}"}[i%2]
		if got := classes[places[number]].Name; got != want {
			t.Fatalf("request %d is %q, want %q", i, got, want)
		}
	}
}

func TestOnlyTheMostFrequentClassesAreKept(t *testing.T) {
	subjects := log{}
	for i := range 2 * mostClasses {
		subjects[word(i)] = 10 + i
	}
	for text, got := range classesOf(&Finder{}, Declared, subjects) {
		if kept := subjects[text] >= 10+mostClasses; kept && got != text || !kept && got != "other" {
			t.Fatalf("%s, with %d requests, is %q", text, subjects[text], got)
		}
	}
}

// secretsOf makes one of each kind that must not survive.
func secretsOf(rng *rand.Rand) []string {
	draw := func(alphabet string, n int) string {
		text := make([]byte, n)
		for i := range text {
			text[i] = alphabet[rng.IntN(len(alphabet))]
		}
		return string(text)
	}
	const digits, hex = "0123456789", "0123456789abcdef"
	const base62 = digits + "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	name := word(rng.IntN(1e6))
	return []string{
		draw(digits, 4+rng.IntN(12)),
		draw(hex, 12+rng.IntN(30)),
		strings.Join([]string{draw(hex, 8), draw(hex, 4), draw(hex, 4), draw(hex, 4), draw(hex, 12)}, "-"),
		draw(base62, 20+rng.IntN(20)),
		"sk_live_" + draw(base62, 24),
		"eyJ" + draw(base62, 17) + "." + draw(base62+"-_", 30),
		name + "@" + word(rng.IntN(1e6)) + ".org",
		name + "%40example.com",
		name + []string{".com", ".co.uk", ".svc.cluster.local", ".internal:8080"}[rng.IntN(4)],
		fmt.Sprintf("10.%d.%d.%d", rng.IntN(256), rng.IntN(256), rng.IntN(256)),
	}
}

// sharesText reports whether any six bytes of a secret, or all of a shorter one, are in a class's name.
func sharesText(class, secret string) bool {
	width := min(len(secret), 6)
	for i := range len(secret) - width + 1 {
		if strings.Contains(class, secret[i:i+width]) {
			return true
		}
	}
	return false
}

// Each secret recurs, so that its shape alone must give it away.
func TestNoSecretSurvivesInAName(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 13))
	for range 300 {
		for _, secret := range secretsOf(rng) {
			for _, layout := range []string{
				"GET /%s", "GET /api/%s/edit HTTP/1.1", "POST /cart/%s.json", "/find?q=%s", "/find%%3Fq=%s", "/cart;s=%s", "https://%s/cart", "/to/{%s}",
				"%s", "send %s now", "job:%s", "user=%s", "GET /cart/%s again", "SELECT a FROM t WHERE b = '%s'", "select a from t -- %s",
			} {
				text := fmt.Sprintf(layout, secret)
				for origin := range Declared + 1 {
					if class := classOf(origin, text); sharesText(class, secret) {
						t.Fatalf("%s is %q", text, class)
					}
				}
			}
		}
	}
}

func FuzzNoSecretSurvives(f *testing.F) {
	f.Add("GET /api/items", "&b=1 HTTP/1.1")
	f.Add("SELECT a FROM t WHERE b = ", " AND c = 1")
	f.Add("a", "%09b")
	f.Add("send mail", "/{x}/[y]")
	f.Fuzz(func(t *testing.T, before, after string) {
		const secret = "zuzuzu"
		if strings.Contains(before+after, "zu") {
			return
		}
		texts := []string{before + "/x?q=" + secret + after, before + " " + secret + "@example.org " + after, before + "/" + secret + ".example.org/" + after}
		if !strings.ContainsAny(before, "'\"`$\\") {
			texts = append(texts, "select a from t where "+before+" = '"+secret+"' "+after)
		}
		for _, text := range texts {
			for origin := range Declared + 1 {
				class := classOf(origin, text)
				if strings.Contains(class, secret) || len(class) > (deepest+1)*(longestWord+8) || strings.ContainsFunc(class, func(r rune) bool { return r < ' ' }) {
					t.Fatalf("%q is %q", text, class)
				}
			}
		}
	})
}

func TestANameReadsBackAsItself(t *testing.T) {
	for _, class := range []string{
		"GET /api/items/{id}", "GET /invoices/{id}.pdf", "GET /assets/*", "GET /api/catalog/{id} (direct)", "static files", "other", "class-AB", "{name} #2",
		"shard-{id}", "retry order={id}", "Mail (low)", `UPDATE "users" SET a = ? WHERE b IN (?)`, "GET /shelves/<int:pk>/", "/users/:login",
	} {
		if got := classOf(Declared, class); got != class {
			t.Errorf("%q became %q", class, got)
		}
	}
}
