package main

import (
	"fmt"
	"math"
	"strings"
)

// A routeMix is the endpoints of a site. Their traffic follows Zipf's law, and their work varies tenfold.
type routeMix struct {
	layouts []string  // each takes an id
	upTo    []float64 // the share of requests that go to it, or to one before it
	work    []float64 // over the mean of all requests
}

func newRouteMix(routes int) (m routeMix) {
	resources := strings.Fields(`items orders carts invoices payments reviews coupons shipments returns warehouses
		suppliers brands catalogs bundles discounts refunds baskets labels parcels stores`)
	shapes := []string{
		"GET /api/%s/%%d", "GET /api/%s?page=%%d", "PUT /api/%s/%%d", "GET /api/%s/%%d/history", "POST /api/%s/%%d/comments",
		"GET /api/%s/search?q=%%d", "DELETE /api/%s/%%d", "GET /api/%s/%%d/export", "GET /%s/%%d", "GET /admin/%s/%%d/edit",
	}
	var traffic, work float64
	for route := range routes {
		m.layouts = append(m.layouts, fmt.Sprintf(shapes[route/len(resources)], resources[route%len(resources)]))
		m.work = append(m.work, math.Pow(10, float64(route*7%10)/9))
		traffic += 1 / float64(route+1)
		work += m.work[route] / float64(route+1)
		m.upTo = append(m.upTo, traffic)
	}
	for route := range routes {
		m.upTo[route] /= traffic
		m.work[route] *= traffic / work
	}
	return m
}
