"""Scopus names its columns in the language of its site. These are the Chinese and Russian ones."""

_NAMES = {
    "authors": ("作者", "авторы"),
    "title": ("文献标题", "标题", "название", "название документа"),
    "year": ("年份", "год"),
    "source title": ("来源出版物名称", "название источника"),
    "volume": ("卷", "том"),
    "issue": ("期", "выпуск"),
    "page start": ("起始页码", "страница начала"),
    "author keywords": ("作者关键字", "ключевые слова автора"),
    "index keywords": ("索引关键字", "ключевые слова указателя"),
    "references": ("参考文献", "пристатейные ссылки"),
}
IN_ENGLISH = {name: english for english, names in _NAMES.items() for name in names}
REFERENCES = "|".join(("references", *_NAMES["references"]))
