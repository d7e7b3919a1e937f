package repository_test

import (
	"fmt"
	"log"

	"cdltool/cdl"
	"cdltool/cdl/repository"
)

// This loads a target, and lists its packages.
func Example() {
	repo, err := repository.Open("../../testdata/ecos")
	if err != nil {
		log.Fatal(err)
	}
	config, err := repo.Configure(repository.Request{Target: "wren", Template: "default"})
	if err != nil {
		log.Fatal(err)
	}
	for _, node := range config.Model.Nodes {
		if node.Kind == cdl.KindPackage {
			fmt.Println(node.Name)
		}
	}
	// Output:
	// CYGPKG_HAL_WREN
	// CYGPKG_HAL
	// CYGPKG_KERNEL
	// CYGPKG_IO_SERIAL
}
