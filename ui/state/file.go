package state

import "strconv"

// A File stands for one that the bridge holds.
type File struct {
	ID   int    `json:"id"` // from 1
	Name string `json:"name"`
	Head []byte `json:"head"` // the first 64 KB
	text string // of a model that the editor wrote, which has no ID
}

// NameOf names some files that are read as one log.
func NameOf(logs []File) string {
	switch more := len(logs) - 1; {
	case more > 1:
		return logs[0].Name + " and " + strconv.Itoa(more) + " more files"
	case more == 1:
		return logs[0].Name + " and " + logs[1].Name
	}
	return logs[0].Name
}

func (f *File) id() int {
	if f == nil {
		return 0
	}
	return f.ID
}

func ids(files []File) (all []int) {
	for _, f := range files {
		all = append(all, f.ID)
	}
	return all
}
