"""Invented titles on two subjects in each of several languages, and a network that has them."""

import numpy as np
import pandas as pd

import dircomm_core as dc

# For each language: two subjects, and the frames that titles put them in.
LANGUAGES = {
    "English": (
        ("coral bleaching", "soil erosion"),
        "On the causes of {}|A model for {} in the tropics|Measuring {} from space|"
        "{}: a review|Why {} matters|Costs of {} and its control",
    ),
    "German": (
        ("erneuerbare Energien", "künstliche Intelligenz"),
        "Über {} in der Schule|{} und die Zukunft der Arbeit|Kosten für {} im Vergleich|"
        "Ein Modell für {}|Was {} für Städte heißt|{}: eine Übersicht",
    ),
    "Spanish": (
        ("redes de sensores", "cambio climático"),
        "Un modelo para {} en México|Análisis de {} con datos abiertos|{} y la educación|"
        "Sobre {}: una revisión|Los costes de {}|Políticas ante {} en las ciudades",
    ),
    "Russian": (
        ("нейронных сетей", "изменения климата"),
        "Модель {} в России|Анализ {} на основе данных|О роли {}|Оценка {} для регионов|"
        "Проблемы {} и их решение|История {}",
    ),
    "Arabic": (
        ("الطاقة الشمسية", "التعليم الإلكتروني"),
        "دراسة {} في مصر|أثر {} على الاقتصاد|تحديات {}|نحو تطوير {} في المدن|"
        "{} بين الواقع والمأمول|مستقبل {} عند الشباب",
    ),
    "Chinese": (
        ("神经网络", "气候变化"),
        "基于{}的预测方法|{}对农业的影响|{}模型研究|浅析{}问题|我国{}发展现状|面向{}应用的系统设计",
    ),
    "Japanese": (
        ("ニューラルネットワーク", "気候変動"),
        "{}を用いた予測|{}が農業に与える影響|{}モデルの検討|日本における{}の現状|"
        "都市と{}について|新しい{}解析の手法",
    ),
    "Thai": (
        ("พลังงานแสงอาทิตย์", "โรคเบาหวาน"),
        "การศึกษา{}ในประเทศไทย|ผลของ{}ต่อชุมชน|ปัจจัยที่มีผลต่อ{}|การพัฒนาระบบ{}สำหรับโรงเรียน|"
        "{}และคุณภาพชีวิต|แนวทางจัดการ{}อย่างยั่งยืน",
    ),
    "Hindi": (
        ("जलवायु परिवर्तन", "महिला सशक्तिकरण"),
        "भारत में {} का प्रभाव|{} और ग्रामीण विकास|{} पर एक अध्ययन|शिक्षा से {} तक|"
        "{} की चुनौतियाँ|समाज के लिए {}",
    ),
}


def titles_in(language):
    subjects, frames = LANGUAGES[language]
    return [frame.format(subject) for subject in subjects for frame in frames.split("|")]


def two_groups(columns, name_column=None):
    """A harvest of twelve nodes: in each half, three point at the other three."""
    halves = [(range(at, at + 3), range(at + 3, at + 6)) for at in (0, 6)]
    edges = np.zeros((12, 12))
    for sources, terminals in halves:
        edges[np.ix_(sources, terminals)] = 1
    table = pd.DataFrame(columns, index=range(12))
    network = dc.as_network(edges).internal.replace(attributes=table, name_column=name_column)
    return dc.Harvest(network).internal.holding(dc.as_community(network, *half) for half in halves)
