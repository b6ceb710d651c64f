// Command schema writes the JSON Schema of sweep files to the path that it is given.
package main

import (
	"log"
	"os"

	"github.com/tcpsm/tcpsm/coordinator/internal/sweep"
)

func main() {
	schema, err := sweep.Schema()
	if err == nil {
		err = os.WriteFile(os.Args[1], schema, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}
