// Command site assembles the static site.
package main

import "github.com/sojourn/sojourn/build/internal/tool"

func main() {
	tool.Assemble(compileWasm, bundle, copyStatic, writePages, writeNotices, stamp)
}
