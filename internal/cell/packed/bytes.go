package packed

// AddBytes appends data that is packed already.
func (s *Spool) AddBytes(data []byte) {
	s.tail = append(s.tail, data...)
	s.spillIfFull()
}
