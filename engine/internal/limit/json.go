package limit

import "strings"

// OfJSON returns an error of encoding/json as it is, unless it is about [Nesting].
func OfJSON(err error) error {
	if err != nil && strings.HasSuffix(err.Error(), "exceeded max depth") {
		return Nesting.Refusal(float64(Nesting.Most() + 1))
	}
	return err
}
