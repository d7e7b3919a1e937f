// Package cdl reads the Component Definition Language of eCos.
//
// [LoadScript] runs one package script and gives its nodes. [NewModel] puts
// scripts together and resolves the hierarchy and the interfaces. A
// [Configuration] is a model with the values that a target, a template or a
// savefile gives it; package repository makes those. Scripts, nodes and models
// never change once made, so goroutines can share them.
//
// The loader accepts and refuses what libcdl, the configuration library of
// eCos, does. It is more lenient in three places, each with a warning:
// several expressions in default_value or calculated, legal_values on a bool
// node, and nodes nested in an option. Dialogs, wizards and build properties
// have no effect; their form is checked, but not the code and rules in them.
//
// "The paper" is Berger and She, Formal Semantics of the CDL Language.
package cdl
