// Package reaper is the helper process that kills a dead worker's programs on Unix. It imports
// little, so that it takes over before the larger packages spend time on their initialisation.
package reaper
