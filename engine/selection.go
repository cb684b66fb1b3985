package engine

// moveSmallestFirst reorders distinct keys so that the n smallest come first.
// It is Hoare's selection, and unlike a library's its order will never change.
func moveSmallestFirst(keys []uint64, n int) {
	for low, high := 0, len(keys)-1; low < high && low < n && n <= high; {
		a, b, c := keys[low], keys[(low+high)/2], keys[high]
		pivot := max(min(a, b), min(max(a, b), c))
		i, j := low, high
		for i <= j {
			for keys[i] < pivot {
				i++
			}
			for keys[j] > pivot {
				j--
			}
			if i <= j {
				keys[i], keys[j] = keys[j], keys[i]
				i, j = i+1, j-1
			}
		}
		if n <= j {
			high = j
		} else {
			low = i
		}
	}
}
