package ingest

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

var errDamagedZip = errors.New("the archive is damaged or cut short")

// A zipPart is a file in a zip archive. archive/zip and encoding/xml would add
// 70 KB to each WebAssembly binary, and a workbook needs little of either.
type zipPart struct {
	packed   []byte
	deflated bool
	checksum uint32
}

// listZip returns an archive's parts by their names in lower case.
func listZip(archive []byte) (map[string]zipPart, error) {
	// number reads a little-endian field, which is 0 beyond the archive.
	number := func(at, size int) int {
		var field [8]byte
		if at >= 0 && at <= len(archive)-size {
			copy(field[:], archive[at:at+size])
		}
		return int(binary.LittleEndian.Uint64(field[:]))
	}
	end := bytes.LastIndex(archive, []byte("PK\x05\x06"))
	if end < 0 {
		return nil, errDamagedZip
	}
	const inZip64 = 1<<32 - 1
	at := number(end+16, 4)
	if at == inZip64 {
		at = number(number(end-12, 8)+48, 8)
	}
	parts := map[string]zipPart{}
	for number(at, 4) == 0x02014b50 {
		nameEnd := at + 46 + number(at+28, 2)
		extraEnd := nameEnd + number(at+30, 2)
		fields := [...]int{number(at+24, 4), number(at+20, 4), number(at+42, 4)} // size, packed size, place
		extra := nameEnd
		for extra < extraEnd && number(extra, 2) != 1 {
			extra += 4 + number(extra+2, 2)
		}
		for i := range fields {
			if fields[i] == inZip64 {
				fields[i], extra = number(extra+4, 8), extra+8
			}
		}
		size, local := fields[1], fields[2]
		start := local + 30 + number(local+26, 2) + number(local+28, 2)
		if nameEnd > len(archive) || number(local, 4) != 0x04034b50 || size < 0 || size > len(archive)-start {
			return nil, errDamagedZip
		}
		name := strings.ToLower(strings.ReplaceAll(string(archive[at+46:nameEnd]), `\`, "/"))
		parts[name] = zipPart{packed: archive[start : start+size], deflated: number(at+10, 2) != 0, checksum: uint32(number(at+16, 4))}
		at = extraEnd + number(at+32, 2)
	}
	return parts, nil
}

// walk visits the tags of a part that is XML, which it unpacks through m. A part that is absent has none.
func (p zipPart) walk(m *meter, visit func(xmlTag) error) error {
	if m.Reader = bytes.NewReader(p.packed); p.deflated {
		m.Reader = flate.NewReader(m.Reader)
	}
	sum := crc32.NewIEEE()
	err := walkXML(io.TeeReader(m, sum), visit)
	if _, refused := errors.AsType[*fault.Input](err); !refused && (err != nil || sum.Sum32() != p.checksum) {
		return errDamagedZip
	}
	return err
}
